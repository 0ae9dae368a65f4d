"""Telling people that something awaits them, in the app and by e-mail."""
