"""One pixel's lookup, measured and explained."""
