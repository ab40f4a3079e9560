"""What is drawn over the picture. Each overlay is a function of the `Gui`, called once a frame."""
