"""The debugger, on the stepper. It knows no protocol: `session.Session` is the way in."""
