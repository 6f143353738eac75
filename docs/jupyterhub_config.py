"""JupyterHub for a class on one Linux server. docs/jupyterhub.md explains the set-up."""

import os
import sys
from pathlib import Path

c = get_config()  # noqa: F821  (JupyterHub supplies it)

# On loopback: put the university's HTTPS proxy in front.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"

# Students log in with their accounts on this machine.
c.PAMAuthenticator.allowed_groups = {"students"}

# Each log-in brings the student's own copy up to date, as that student, and keeps their work.
c.Spawner.cmd = [
    "sh",
    "-c",
    'ps-course start ~/course --copy-only --no-solutions && exec jupyterhub-singleuser "$@"',
    "sh",
]
c.Spawner.environment = {
    "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.defpath]),
    "OMP_NUM_THREADS": "1",  # the class already fills the cores
    "OPENBLAS_NUM_THREADS": "1",
}
c.Spawner.default_url = "/lab/tree/course/notebooks/00_start_here.ipynb"
c.Spawner.http_timeout = 120

# Stop kernels that have been left alone for an hour.
c.Spawner.args = ["--MappingKernelManager.cull_idle_timeout=3600"]
