"""Executes a notebook, from which the outputs are first removed, and prints it."""
import sys

import nbclient
import nbformat

notebook = nbformat.read(sys.argv[1], as_version=4)
nbformat.validate(notebook)
for cell in notebook.cells:
    if cell.cell_type == "code":
        cell.outputs = []
nbclient.NotebookClient(notebook, startup_timeout=120).execute()
nbformat.validate(notebook)
sys.stdout.buffer.write(nbformat.writes(notebook).encode())
