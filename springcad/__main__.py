"""Where the `springcad` command and `python -m springcad` start."""

import sys


def main() -> None:
    try:
        from springcad.cli.main import main as run

        run()
    except KeyboardInterrupt:  # before even the messages are loaded
        sys.exit(130)


if __name__ == "__main__":
    main()
