"""Whom the server serves. Only its own configuration says so, never anything in a request."""

from ipaddress import ip_address

import streamlit as st


def listening_address() -> str:
    """Blank if the server listens on every address."""
    return str(st.get_option("server.address") or "")


def has_one_user() -> bool:
    """Whether the server listens on loopback alone, where every visitor is the same person."""
    address = listening_address()
    try:
        return ip_address(address).is_loopback
    except ValueError:
        return address.lower() == "localhost"
