"""One module for each section. Its `measure(folder)` yields rows, and may write into `folder`."""
