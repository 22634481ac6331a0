"""What concerns the process: its folders and files, numba, its cores and its garbage collector."""
