"""The desktop viewer. Private. Imports point one way: app > gui > input > state."""
