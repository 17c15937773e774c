import pytest

from flex.assets.rules import InvalidCpe, clean_cpe, cpe_for

# 2,000,000,000,001 leaves 257 over 529, and 257 = 11 × 23 + 4: the letters at places 11 and 4.
CPE = "PT0002000000000001BG"


def test_the_check_letters_come_from_the_digits():
    assert cpe_for(2_000_000_000_001) == CPE


@pytest.mark.parametrize("text", [CPE, "pt 0002 0000 0000 0001 bg", f"\t{CPE}\u00a0"])
def test_spaces_and_case_do_not_matter(text):
    assert clean_cpe(text) == CPE


@pytest.mark.parametrize("text", ["", CPE[:-1], f"ES{CPE[2:]}", f"{CPE}1F", CPE.replace("1", "١")])
def test_anything_of_another_shape_is_refused(text):
    with pytest.raises(InvalidCpe, match="is not a CPE"):
        clean_cpe(text)


def test_any_one_wrong_digit_is_caught():
    for place in range(2, 18):
        for digit in set("0123456789") - {CPE[place]}:
            with pytest.raises(InvalidCpe, match="check letters"):
                clean_cpe(CPE[:place] + digit + CPE[place + 1 :])
