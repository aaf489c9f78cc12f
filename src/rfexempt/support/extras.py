"""Optional parts."""

from importlib.util import find_spec

from rfexempt.support.errors import Fault, InputError


def require(module: str, extra: str, purpose: str) -> None:
    """Stop with the install command unless an extra's module can be imported."""
    if find_spec(module) is None:
        hint = f'install it, with the pip that installed rfexempt: pip install "rfexempt[{extra}]"'
        raise InputError(Fault(None, f'{purpose} needs the optional part "{extra}"', hint))
