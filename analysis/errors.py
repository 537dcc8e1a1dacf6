class InputError(ValueError):
    """Data or settings that cannot be used. The message says where, what, and what to do.

    Example:
        >>> try:
        ...     failcast.FailureRecord.from_gaps([3, -1])
        ... except failcast.InputError as error:
        ...     print(error)
        Point 2: the time between failures is -1, and must be a number, zero or more. ...
    """
