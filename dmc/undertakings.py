"""What people undertake before they hear anything."""

CONFIDENTIALITY = (
    "I will keep secret all that I learn in this role, from my own firm too, and use it for nobody's benefit. "
    "I will not discuss it outside a meeting, bring my own devices to one, or leave one before it is closed. "
    "I understand that I cannot bid in a case whose papers I have seen."
)
ADVISOR = (
    "I will keep secret all that I learn when I am consulted, and use it for nobody's benefit. "
    "I advise only: I will not trade or make any declaration for the clearing house."
)
