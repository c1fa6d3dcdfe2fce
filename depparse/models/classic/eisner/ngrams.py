"""The tag n-gram model of formula 3, as scores between neighbouring senses."""

import numpy as np

from depparse.base.arrays import offsets
from depparse.chart.scores import Scores
from depparse.models.classic.counting.backoff import Backoff
from depparse.models.classic.eisner.readings import Readings


def with_ngrams(scores: Scores, readings: Readings, tags: Backoff, order: int) -> Scores:
    """Add P(tag | next tags) P(word | tag) for each word, from the last word back to the start.

    The states before a word are its senses. A trigram's sense is a reading together with one
    reading of the next word.
    """
    words, edge = len(readings.counts), readings.edge
    following = np.append(readings.counts[1:], 1) if order == 3 else np.ones(words, np.int64)
    counts = readings.counts * following
    first_sense = offsets(counts)
    position = np.repeat(np.arange(words), counts)
    rank = np.arange(len(position)) - first_sense[position]
    reading = readings.first[position] + rank // following[position]
    # The end mark joins both lists as their last entry.
    next_reading = readings.first[position + 1] + rank % following[position]
    tag = np.append(readings.tag, edge)
    reading_or_end = np.append(reading, len(readings.tag))
    next_or_end = np.append(next_reading, len(readings.tag))

    successor = np.minimum(first_sense[position + 1, None] + np.arange(counts.max()), len(reading))
    fields = {
        "tag": tag[reading, None],
        "next_tag": tag[reading_or_end[successor]],
        "second_tag": tag[next_or_end[successor]],
    }
    exit = tags.log_probability(fields, None, readings.dtype)
    exit += readings.word_score[reading, None]
    if order == 3:
        exit[reading_or_end[successor] != next_reading[:, None]] = -np.inf
    opening = slice(counts[0])
    fields = {
        "tag": np.array([edge]),
        "next_tag": tag[reading[opening]],
        "second_tag": tag[next_reading[opening]],
    }
    exit[opening] += tags.log_probability(fields, None, readings.dtype)[:, None]

    first_state = offsets(np.concatenate([[1], counts[1:], [1]]))
    return scores._replace(
        first_sense=first_sense,
        reading=reading,
        tag=scores.tag[reading],
        first_state=first_state,
        entry=np.where(position == 0, 0, first_state[position] + rank),
        exit=exit,
    )
