import json
from argparse import Namespace

from config import files
from core.rules.document import MAX_BYTES
from evidence.calc import calculate


def run(args: Namespace) -> None:
    print(json.dumps(calculate(args.kind, files.read(args.file, limit=MAX_BYTES)), indent=1))
