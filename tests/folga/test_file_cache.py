from folga import file_cache


def test_the_cache_is_trimmed_now_and_then_and_not_on_every_write(tmp_path, monkeypatch):
    cache = file_cache.FileCache(tmp_path, {"OPTIONS": {"MAX_ENTRIES": 3, "CULL_FREQUENCY": 2}})
    monkeypatch.setattr(file_cache, "monotonic", lambda: 100)
    cache.set_many(dict.fromkeys("abcdef", 1))
    assert len(list(tmp_path.iterdir())) == 6
    monkeypatch.setattr(file_cache, "monotonic", lambda: 106)
    cache.set("g", 1)
    assert len(list(tmp_path.iterdir())) == 3 + 1
