"""Auctions as tables."""
