"""What the registry listens for. Each is sent with a `review` and a `user`, within the transaction."""

from django.dispatch import Signal

submitted = Signal()
abandoned = Signal()
concluded = Signal()
retracted = Signal()
