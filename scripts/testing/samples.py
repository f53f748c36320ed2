"""Small scenarios, one for each way in which a search can end."""

MARKUP = ("</script><img src=x onerror=alert(1)> & ]]> <!-- {0} [a](b) 'é線' &amp;")

GOOD = "lock m\nthread t[2] { m.lock(); m.unlock() }\n"
HANG = """lock m
staged thread holder { m.lock() }
thread waiter { m.lock() }
"""
EXPECTED_HANG = HANG + "expect deadlock\n"
MARKED_UP_HANG = HANG + f'title "{MARKUP}"\n'
# No machine finishes this one.
HUGE = """lock m
thread a[4] { repeat 3 { m.lock(); m.unlock() } }
thread b[4] { repeat 3 { if m.try_lock_for() { m.unlock() } } }
"""
