from concurrent.futures import ThreadPoolExecutor

from depparse.base.character_table import AS_LOWER, PROPERTIES, UPPER_CASE, table_for
from depparse.base.strings import code_points


def test_threads_that_meet_the_same_new_characters_all_get_whole_rows():
    def rows(text):
        return table_for(codes := code_points(text))[codes]

    texts = ["".join(map(chr, range(start, start + 200))) for start in range(0x10400, 0x11400, 200)]
    with ThreadPoolExecutor(4) as pool:
        for text in texts:
            for found in pool.map(rows, [text] * 4):
                assert "".join(map(chr, found[:, AS_LOWER])) == text.lower()
                assert (found[:, PROPERTIES] & UPPER_CASE > 0).tolist() == list(
                    map(str.isupper, text)
                )
