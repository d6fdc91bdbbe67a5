"""What stands behind `Model.fit`: the plain specification, the parts added to arch, and the search.

Importing `arch` takes seconds and loads numba, so the front imports the modules that need it on the first fit.
"""
