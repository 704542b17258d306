"""Types lines into a real shell, presses Tab at the end of each, and prints what the lines have become.

usage: press_tab.py SHELL SETUP LINE...
"""

import os
import pty
import re
import signal
import sys

WITHOUT_SETTINGS = {"bash": "--norc", "zsh": "--no-rcs"}
TO_LINE_START = "\x01"

shell, setup, *lines = sys.argv[1:]
signal.alarm(60)
child, terminal = pty.fork()
if child == 0:
    os.execvpe(shell, [shell, WITHOUT_SETTINGS[shell], "-i"], {**os.environ, "TERM": "vt100", "INPUTRC": os.devnull})


def answer(keys):
    """Waits for the marks that the command prints, since keys that are typed ahead can be lost."""
    os.write(terminal, keys.encode())
    screen = ""
    while not (found := re.search("<<(.*)>>\r\n(.|\n)*ready: ", screen)):
        screen += os.read(terminal, 4096).decode(errors="replace")
    return found[1]


answer(f"""PS1=ready': '; show() {{ printf '<%s%s>%s\\n' '<' "$*" '>'; }}; {setup}; show\n""")
for line in lines:
    print(answer(f"{line}\t{TO_LINE_START}show \n"))
