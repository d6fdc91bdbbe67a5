from support.five_years import fitted as fitted
from support.five_years import returns as returns
