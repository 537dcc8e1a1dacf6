"""The faults left in each module of a program, from its failures and its static metrics."""
