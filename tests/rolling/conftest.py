from support.rolls import either_path as either_path
from support.rolls import returns as returns
