"""`audit`: what will blur, bleed or shimmer in an asset."""
