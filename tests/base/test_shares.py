import threading

import pytest

from depparse.base.shares import Share, taking_turns
from depparse.pipeline.workers import pipe


def test_shares_are_prepared_side_by_side_and_finished_in_order():
    all_begun, finished, delivered = threading.Barrier(4, timeout=20), [], []

    def share(number):
        return Share(all_begun.wait, lambda _: finished.append(number) or number)

    pipe(taking_turns(map(share, range(40))), lambda task: task(), delivered.append, jobs=4)
    assert finished == delivered == list(range(40))


def test_a_share_that_fails_keeps_no_other_waiting():
    shares = (Share(lambda n=n: 1 // (n - 3), lambda result: result) for n in range(9))
    with pytest.raises(ZeroDivisionError):
        pipe(taking_turns(shares), lambda task: task(), (delivered := []).append, jobs=3)
    assert len(delivered) == 3
