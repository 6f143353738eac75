"""Set the course up in .venv, at the versions in constraints.txt, and open it or test it.

python run.py [DIR] [--no-browser] [--port N]   open the course, kept in my_course/ by default
python run.py test [pytest arguments]           run the tests
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST = (3, 11)


def install(extras: str) -> None:
    """Install the package, unless these very requirements were installed here before."""
    wanted = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    digest = hashlib.sha256(wanted + os.fsencode(ROOT)).hexdigest()
    stamp = VENV / "installed.txt"
    if (
        PYTHON.exists()
        and stamp.exists()
        and stamp.read_text() in (digest + extras, digest + "[test]")
    ):
        return
    print(
        "Installing the course's libraries into .venv. This takes a few minutes, once.", flush=True
    )
    if not PYTHON.exists() or subprocess.call(
        [PYTHON, "-m", "pip", "-V"], stdout=subprocess.DEVNULL
    ):
        try:
            venv.create(VENV, with_pip=True, symlinks=os.name != "nt", clear=not PYTHON.exists())
        except (subprocess.CalledProcessError, SystemExit):
            sys.exit("This Python cannot make a venv. On Debian or Ubuntu, install python3-venv.")
    pip = ["-m", "pip", "install", "--disable-pip-version-check", "-c", "constraints.txt"]
    if subprocess.call([PYTHON, *pip, "-e", f".{extras}"], cwd=ROOT):
        sys.exit("The installation failed; pip's message is above. Run this again to resume it.")
    stamp.write_text(digest + extras)


def main(arguments: list) -> int:
    if sys.version_info < OLDEST:
        sys.exit(f"The course needs Python 3.11 or later. This is {sys.version.split()[0]}.")
    if {"-h", "--help"} & set(arguments):
        print(__doc__)
        return 0
    if arguments[:1] == ["test"]:
        install("[test]")
        pytest = ["-m", "pytest", "-n", "auto", "--dist=loadscope", *arguments[1:]]
        return subprocess.call([PYTHON, *pytest], cwd=ROOT)
    install("")
    os.environ.setdefault("PS_COURSE_DIR", str(ROOT / "my_course"))
    command = [str(PYTHON), "-m", "ps_course", "start", *arguments]
    if os.name == "posix":
        os.execv(PYTHON, command)
    try:
        return subprocess.call(command)
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
