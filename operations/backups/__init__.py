"""A backup is a zip file of every table, as lines of JSON, and the key file under a passphrase.

It names no app and no kind of database, so it restores into either, and into any later version of Closeout.
"""
