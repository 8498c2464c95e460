"""What every room needs and no lesson teaches: arrays, kernels, threads, files and progress."""
