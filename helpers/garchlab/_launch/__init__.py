"""Put the course in a student's folder, and open JupyterLab on a folder."""
