"""The `guardband` command. Each subcommand imports only what it needs: `evaluate` has no Django."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module

from guardband import __version__
from guardband.tables.importers import IMPORTERS
from guardband.tables.options import HELP, LISTS


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="guardband", description="Measurement uncertainty and conformity statements."
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    serve = commands.add_parser("serve", help="serve the application with a worker (the default)")
    serve.add_argument("--host", default="127.0.0.1")
    serve.add_argument("--port", type=int, default=8000)
    serve.add_argument("--no-worker", action="store_true", help="leave jobs to separate workers")
    serve.add_argument(
        "--check", action="store_true", help="only ask a running server if it is well"
    )

    worker = commands.add_parser("worker", help="run background jobs, without the web server")
    worker.add_argument(
        "--check", action="store_true", help="exit with 0 if this host's worker is healthy"
    )
    worker.add_argument("--parent", type=int, help=argparse.SUPPRESS)

    demo = commands.add_parser("demo", help="fill an empty installation with an example laboratory")
    demo.add_argument("--json", action="store_true", help="print the accounts as JSON")

    evaluate = commands.add_parser("evaluate", help="print a document's result as JSON")
    source = evaluate.add_mutually_exclusive_group(required=True)
    source.add_argument("file", nargs="?", metavar="FILE", help="a document; - is standard input")
    source.add_argument("--lines", action="store_true", help="read JSON Lines from standard input")

    verify = commands.add_parser("verify", help="check a certificate's seal and its numbers")
    verify.add_argument("file", metavar="FILE.pdf")
    verify.add_argument(
        "--trust",
        action="append",
        metavar="CERT",
        help="a certificate that the signer must be, or be issued by; may be repeated",
    )

    audit = commands.add_parser("audit", help="check the audit trail's chain and print its head")
    audit.add_argument("--head", help="a head noted earlier, which must still be in the chain")

    selftest = commands.add_parser("selftest", help="run the reference cases and write a dated PDF")
    selftest.add_argument(
        "--output", metavar="FILE.pdf", help="by default, a dated file in the data folder"
    )
    selftest.add_argument("--overwrite", action="store_true", help="replace a file of that name")

    backup = commands.add_parser("backup", help="write the installation and its keys to one file")
    backup.add_argument("file", metavar="FILE")
    backup.add_argument("--overwrite", action="store_true", help="replace a backup of that name")

    restore = commands.add_parser("restore", help="load a backup into an empty installation")
    restore.add_argument("file", metavar="FILE")
    only = restore.add_mutually_exclusive_group()
    only.add_argument("--check", action="store_true", help="only check that the file is whole")
    only.add_argument("--show-keys", action="store_true", help="only print the keys that it holds")

    recover = commands.add_parser("recover", help="let a locked-out person back in")
    recover.add_argument("username")
    recover.add_argument("--two-step", action="store_true", help="reset their two-step login too")

    manage = commands.add_parser("manage", help="run one of Django's commands, such as check")
    manage.add_argument("arguments", nargs=argparse.REMAINDER)

    table = commands.add_parser("import", help="print the document made from a table or a file")
    table.add_argument("what", choices=IMPORTERS, metavar="WHAT", help=", ".join(IMPORTERS))
    table.add_argument(
        "file", metavar="FILE", help="a table, or that program's file; - is standard input"
    )
    table.add_argument(
        "--into", metavar="DOCUMENT", help="a JSON document to complete, such as a gas method's"
    )
    for name, words in HELP.items():
        action = "append" if name in LISTS else "store"
        table.add_argument(f"--{name.replace('_', '-')}", action=action, help=words)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or words[0].startswith(("--host", "--port")):
        words.insert(0, "serve")
    options = build_parser().parse_args(words)
    status: int = import_module(f"config.commands.{options.command}").run(options)
    return status
