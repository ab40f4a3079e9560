"""The records that describe a picture. Private: the public API is what `viewer` exports."""
