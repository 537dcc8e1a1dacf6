"""The keys that tie a row to its curve and its colour."""


def data_set_key(position: int) -> str:
    return f"set-{position}"
