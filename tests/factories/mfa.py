import base64
import hmac
import time


def code_for(secret, steps_ahead=0):
    """RFC 6238, as an authenticator app works it out."""
    counter = (int(time.time()) // 30 + steps_ahead).to_bytes(8)
    digest = hmac.digest(base64.b32decode(secret), counter, "sha1")
    number = int.from_bytes(digest[digest[-1] & 15 :][:4]) & 0x7FFFFFFF
    return f"{number % 10**6:06}"
