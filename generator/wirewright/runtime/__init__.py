"""What every call is made of: transport, credentials, retries and codecs."""
