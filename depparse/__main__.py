from depparse.cli import main

main(prog_name="depparse")
