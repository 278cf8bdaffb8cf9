"""`python -m springcad`, for when the scripts folder is not on the PATH."""

if __name__ == "__main__":
    from springcad.cli.main import main

    main()
