from waterfall.services.finalising import FINALISE, propose_final

__all__ = ["FINALISE", "propose_final"]
