# Copied from wirewright's runtime. Change that, not this file.
"""What every call is made of: transport, credentials, retries and codecs."""
