"""What a trial raises."""


class Fault(Exception):
    """A plan breaks a promise, or two plans of one day contradict each other."""
