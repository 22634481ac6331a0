"""Starts the `skyhaul` command. It stands outside `planner`, whose import takes half a second."""

import signal


def main() -> None:
    """Before and after the command's own work, Ctrl-C just ends the process: no traceback."""
    usual = signal.getsignal(signal.SIGINT)
    plain = signal.SIG_DFL if usual is signal.default_int_handler else usual
    signal.signal(signal.SIGINT, plain)
    from planner import cli
    from planner.cli.interrupts import INTERRUPTED

    try:
        signal.signal(signal.SIGINT, usual)
        cli.main()
    except KeyboardInterrupt:
        raise SystemExit(INTERRUPTED) from None
    finally:
        signal.signal(signal.SIGINT, plain)
