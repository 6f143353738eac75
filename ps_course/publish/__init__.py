"""Put the course in front of its readers: as a folder in JupyterLab, or as a book."""
