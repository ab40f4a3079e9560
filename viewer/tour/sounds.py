"""A tone, and the tone that its samples give, as WAV files."""

import io
import math
import struct
import wave

import numpy as np

from viewer.tour.lesson import Sound

_STEADY_SECONDS, _SWEEP_SECONDS = 1, 3
_FADE_SECONDS = 0.03
_LOUDNESS = 0.3
_LEAST_RATE = 8000  # that every browser plays
_HEADROOM = 2.5  # the file's rate over its highest pitch, so that a player's own filter spares that


def _tone(sound: Sound, rate: int) -> np.ndarray:
    start, end = sound.tone
    seconds = _STEADY_SECONDS if start == end else _SWEEP_SECONDS
    time = np.arange(seconds * rate) / rate
    fade = np.minimum(np.minimum(time, seconds - time) / _FADE_SECONDS, 1)
    return _LOUDNESS * fade * np.cos(2 * np.pi * time * (start + (end - start) * time / (2 * seconds)))


def _wav(samples: np.ndarray, rate: int, command: str) -> bytes:
    buffer = io.BytesIO()
    with wave.open(buffer, "wb") as file:
        file.setparams((1, 2, rate, len(samples), "NONE", ""))
        file.writeframes(np.round(samples * 32767).astype(np.int16).tobytes())
    note = command.encode(errors="backslashreplace") + b"\0"
    note += b"\0" * (len(note) % 2)
    notes = struct.pack("<4sI4s4sI", b"LIST", 12 + len(note), b"INFO", b"ICMT", len(note)) + note
    body = buffer.getvalue()[8:] + notes
    return b"RIFF" + struct.pack("<I", len(body)) + body


def true_and_sampled(sound: Sound, command: str) -> tuple[bytes, bytes]:
    """The second is rebuilt from the samples alone by a perfect low-pass filter."""
    rate = max(math.ceil(_HEADROOM * max(sound.tone)), _LEAST_RATE)
    samples, times = _tone(sound, sound.rate), math.ceil(_LEAST_RATE / sound.rate)
    rebuilt = times * np.fft.irfft(np.fft.rfft(samples), times * len(samples))
    return _wav(_tone(sound, rate), rate, command), _wav(rebuilt, times * sound.rate, command)


def descriptions(sound: Sound) -> tuple[str, str]:
    start, end = sound.tone
    sampled = f"Sampled {sound.rate:,} times a second"
    if start != end:
        return f"The true tone: from {start:,g} to {end:,g} Hz", sampled
    heard = abs(start - sound.rate * round(start / sound.rate))
    return f"The true tone: {start:,g} Hz", f"{sampled}: {heard:,g} Hz"
