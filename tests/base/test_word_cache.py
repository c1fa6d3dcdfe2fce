import pickle
import threading

import numpy as np

from depparse.base import word_cache
from depparse.base.compiled import kernel

WIDTH = 12


@kernel
def use(cache, keys, row):
    """Each key's row is the key throughout. Returns the numbers of hits and of wrong ones."""
    hits = wrong = 0
    for key in keys:
        if word_cache.fetch(cache, key * 0x5851F42D4C957F2D, row):
            hits += 1
            for cell in range(WIDTH):
                wrong += row[cell] != key
        else:
            for cell in range(WIDTH):
                row[cell] = key
            word_cache.store(cache, key * 0x5851F42D4C957F2D, row)
    return hits, wrong


def test_a_row_is_found_until_another_takes_its_slot():
    cache, row = word_cache.new_cache(WIDTH), np.empty(WIDTH, np.uint32)
    assert use(cache, np.array([1, 2, 1, 2, 3]), row) == (2, 0)
    assert use(cache[:1], np.array([1, 1, 2, 1]), row) == (1, 0)


def test_a_half_written_row_counts_as_absent():
    cache, row, key = word_cache.new_cache(WIDTH)[:1], np.empty(WIDTH, np.uint32), np.array([7])
    for cell in range(WIDTH + 2):
        use(cache, key, row)
        cache[0, cell] += 1
        assert use(cache, key, row) == (0, 0)


def test_threads_that_fight_over_the_slots_never_get_a_wrong_row():
    cache, results = word_cache.new_cache(WIDTH)[:2], []

    def work(seed):
        keys = np.random.default_rng(seed).integers(1, 6, 1_000_000)
        results.append(use(cache, keys, np.empty(WIDTH, np.uint32)))

    threads = [threading.Thread(target=work, args=(seed,)) for seed in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len(results) == 4 and all(hits > 0 and wrong == 0 for hits, wrong in results)


def test_owners_share_a_table_and_no_keys():
    first, second = word_cache.WordCache(WIDTH), word_cache.WordCache(WIDTH)
    copy = pickle.loads(pickle.dumps(first))
    assert first.table is second.table is copy.table
    assert len({first.seed, second.seed, copy.seed}) == 3
