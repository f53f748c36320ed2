"""Which waits are findings, and which are not."""

import random
import unittest
from dataclasses import replace

from diagnosing import DiagnoseTest
from samples import (ACCEPT, BARRIER, CONDITION, ENTER, FAIR_LOCK, FUTURE, IDLE, LATCH, LOCK,
                     OWN_MUTEX, OWN_READ, PERMIT, READ, RUN, SLEEP, TAKE, TIMED_LOCK, WAIT, WRITE,
                     Thread, hotspot, hotspot_without_owners, ring)

MAIN = Thread("main", SLEEP, code="shop.Main.main")
WORKER = Thread("worker", RUN, code="shop.Stock.count")
STRANGER = Thread("stranger", RUN, code="org.other.Metrics.sum")


class Findings(DiagnoseTest):
    def found(self, *threads):
        return self.diagnose(hotspot(threads)).found()

    def test_a_cycle_names_its_members_and_those_behind_it(self):
        result = self.diagnose(hotspot([Thread("late", WRITE, 2), *ring(FAIR_LOCK, READ, ENTER),
                                        Thread("patient", TIMED_LOCK, 9)]))
        self.assertEqual(result.found(), [("lock-cycle", True, ["t1", "t2", "t3"])])
        self.assertEqual(result.report["findings"][0]["blocked"], ["late"])
        self.assertIn("at shop.Till.pay(Till.java:8)", result.text)
        self.assertIn("lock m1(fair)", self.read("out/lock-cycle.aqs"))

    def test_a_long_cycle_is_shortened_and_says_so(self):
        result = self.diagnose(hotspot(ring(*[LOCK] * 299, READ)))
        self.assertEqual(len(result.found()[0][2]), 300)
        self.assertIn("shortened to 6", result.text)
        self.assertIn("shortened to 6", self.read("out/lock-cycle.aqs"))

    def test_only_a_lock_that_is_not_reentrant_can_block_its_owner(self):
        self.assertEqual(self.found(*ring(OWN_MUTEX)), [("lock-cycle", True, ["t1"])])
        self.assertEqual(self.found(*ring(LOCK)), [])
        self.assertEqual(self.found(*ring(ENTER)), [])

    def test_a_users_own_synchronizer_takes_part_in_either_mode(self):
        self.assertEqual(self.found(*ring(OWN_MUTEX, OWN_READ)),
                         [("lock-cycle", True, ["t1", "t2"])])

    def test_a_monitor_given_up_in_wait_is_not_held(self):
        sleeper = Thread("a", WAIT, 1, [(ENTER, 1)])
        self.assertEqual(self.found(sleeper, Thread("b", ENTER, 1), MAIN), [])

    def test_waiting_inside_two_monitors_keeps_the_outer(self):
        self.assertEqual(self.found(Thread("a", WAIT, 1, [(ENTER, 1), (ENTER, 2)]),
                                    Thread("b", ENTER, 2), MAIN), [("endless-wait", False, ["a"])])

    def test_class_initialisers_can_form_a_cycle(self):
        dump = hotspot([Thread("a", RUN, code="shop.A.<clinit>"),
                        Thread("b", RUN, code="shop.B.<clinit>")])
        for own, other in ("AB", "BA"):
            frame = f"shop.{own}.<clinit>(Till.java:7)\n"
            wait = f"\t- waiting on the Class initialization monitor for shop.{other}\n"
            dump = dump.replace(frame, frame + wait)
        self.assertEqual(self.diagnose(dump).found(), [("lock-cycle", True, ["a", "b"])])

    def test_a_lock_without_an_owner_gets_both_explanations(self):
        result = self.diagnose(hotspot([Thread("a", LOCK, 1), WORKER]))
        self.assertEqual(result.found(), [("unowned-lock", False, ["a"])])
        self.assertRegex(result.text, "exited.*wake-up was lost")

    def test_a_busy_lock_may_be_caught_between_two_owners(self):
        self.assertEqual(self.found(Thread("a", LOCK, 1), Thread("b", RUN)), [])

    def test_without_owners_any_working_thread_may_be_the_owner(self):
        waiter = Thread("a", LOCK, 1)
        busy = self.diagnose(hotspot_without_owners([waiter, WORKER]))
        self.assertEqual(busy.status, 0)
        self.assertIn("jstack -l", busy.text)
        self.assertEqual(self.diagnose(hotspot_without_owners([waiter, MAIN])).found(),
                         [("unowned-lock", False, ["a"])])

    def test_an_idle_pool_thread_that_holds_a_lock_has_leaked_it(self):
        self.assertEqual(self.found(Thread("pool", IDLE, 2, [(LOCK, 1)]), Thread("a", LOCK, 1)),
                         [("leaked-lock", False, ["pool", "a"])])

    def test_a_writer_with_no_visible_reader_may_be_upgrading(self):
        deeper = Thread("b", WRITE, 1, depth=3)
        self.assertEqual(self.found(Thread("a", WRITE, 1), deeper, STRANGER),
                         [("read-to-write-upgrade", False, ["b", "a"])])
        self.assertEqual(self.found(Thread("a", WRITE, 1), WORKER), [])

    def test_readers_behind_a_writer(self):
        queue = [Thread("writer", WRITE, 1), Thread("reader", READ, 1, [(ENTER, 2)])]
        self.assertEqual(self.found(*queue),
                         [("readers-behind-writer", False, ["writer", "reader"])])
        self.assertEqual(self.found(*queue, Thread("holder", ENTER, 2)),
                         [("readers-behind-writer", False, ["holder", "reader", "writer"])])
        self.assertEqual(self.found(*queue, WORKER), [])

    def test_a_writer_that_holds_what_a_reader_wants(self):
        self.assertEqual(self.found(Thread("w", WRITE, 1, [(LOCK, 2)]), Thread("r", LOCK, 2)),
                         [("lock-cycle", False, ["r", "w"])])

    def test_a_wait_that_nobody_can_end(self):
        for act, kind in [(LATCH, "unreleased-latch"), (PERMIT, "unreleased-semaphore"),
                          (CONDITION, "unsignalled-condition"), (BARRIER, "incomplete-barrier")]:
            with self.subTest(kind):
                waiter = Thread("a", act, 1)
                self.assertEqual(self.found(waiter, MAIN, STRANGER), [(kind, False, ["a"])])
                self.assertEqual(self.found(waiter, MAIN, WORKER), [])
                holder = replace(waiter, holds=[(LOCK, 2)])
                self.assertEqual(self.found(holder, Thread("b", LOCK, 2)), [(kind, False, ["a"])])

    def test_many_latches_at_one_line_are_one_finding(self):
        dump = hotspot([Thread("a", LATCH, 1), Thread("b", LATCH, 2)]).replace("java:9", "java:8")
        self.assertEqual(self.diagnose(dump).found(), [("unreleased-latch", False, ["a", "b"])])

    def test_a_future_counts_only_when_nothing_can_run(self):
        self.assertEqual(self.found(Thread("a", FUTURE, 1)), [("endless-wait", False, ["a"])])
        self.assertEqual(self.found(Thread("a", FUTURE, 1), MAIN), [])

    def test_a_healthy_server_has_no_finding(self):
        self.assertEqual(self.found(
            Thread("main", LATCH, 1, code="boot.Server.awaitShutdown"),
            Thread("acceptor", ACCEPT, code="org.web.Acceptor.run"),
            Thread("pool", IDLE, 2),
            Thread("appender", TAKE, 3, code="org.log.Async.run"),
            Thread("watchdog", CONDITION, 4, code="org.io.Watchdog.run", daemon=True),
            Thread("owner", RUN, holds=[(LOCK, 5), (ENTER, 6)]),
            Thread("a", LOCK, 5), Thread("b", ENTER, 6),
            Thread("writer", SLEEP, holds=[(WRITE, 7)]),
            Thread("c", READ, 7), Thread("d", WRITE, 7),
            *ring(LOCK, TIMED_LOCK, first=10)), [])

    def test_main_waiting_for_threads_that_hang_is_not_a_second_finding(self):
        self.assertEqual(self.found(Thread("main", LATCH, 9), *ring(LOCK, LOCK)),
                         [("lock-cycle", True, ["t1", "t2"])])

    def test_random_graphs_give_exactly_their_cycles(self):
        generator = random.Random(1)
        for _ in range(15):
            size = generator.randrange(2, 14)
            acts = [generator.choice([LOCK, ENTER]) for _ in range(size)]
            after = [generator.choice([None, *range(at), *range(at + 1, size)])
                     for at in range(size)]
            threads = [Thread(f"t{at}", RUN if to is None else acts[to], 1 + (to or 0),
                              [(acts[at], 1 + at)]) for at, to in enumerate(after)]
            cycles = set()
            for start in range(size):
                path = [start]
                while after[path[-1]] is not None and after[path[-1]] not in path:
                    path.append(after[path[-1]])
                if after[path[-1]] == start:
                    cycles.add(frozenset(f"t{at}" for at in path))
            self.assertCountEqual([frozenset(each[2]) for each in self.found(*threads)], cycles)


class SeveralDumps(DiagnoseTest):
    def test_a_wait_that_ends_is_no_finding(self):
        first = hotspot([MAIN, Thread("a", LATCH, 1)])
        self.assertEqual(self.diagnose(first, hotspot([MAIN])).status, 0)

    def test_a_wait_that_lasts_is_one_finding_though_its_object_moves(self):
        first = hotspot([Thread("a", LATCH, 1)])
        second = first.replace("<0x0000", "<0x0f00")
        for dumps in ([first, second], [first + second]):
            result = self.diagnose(*dumps)
            self.assertEqual(result.found(), [("unreleased-latch", False, ["a"])])
            self.assertEqual(result.report["findings"][0]["seen_in"], 2)

    def test_a_thread_that_ran_in_between_is_not_stuck(self):
        waiter = Thread("a", PERMIT, 1)
        second = hotspot([replace(waiter, cpu=9)])
        self.assertEqual(self.diagnose(hotspot([waiter]), second).status, 0)

    def test_a_lasting_wait_outweighs_an_excuse(self):
        for threads, kind in [([Thread("a", LOCK, 1), Thread("b", RUN)], "unowned-lock"),
                              (ring(LOCK, TIMED_LOCK), "lock-cycle")]:
            dump = hotspot(threads)
            self.assertEqual(self.diagnose(dump).status, 0)
            self.assertEqual(self.diagnose(dump, dump).found()[0][:2], (kind, False))

    def test_a_reader_must_be_at_work_in_both(self):
        writer = Thread("w", WRITE, 1)
        first = hotspot([writer, WORKER])
        self.assertEqual(self.diagnose(first, first).status, 0)
        second = hotspot([writer, replace(WORKER, name="next")])
        self.assertEqual(self.diagnose(first, second).found(),
                         [("read-to-write-upgrade", False, ["w"])])

    def test_an_earlier_dump_names_the_owner_that_has_gone(self):
        waiter = Thread("a", LOCK, 1)
        result = self.diagnose(hotspot([waiter, Thread("gone", RUN, holds=[(LOCK, 1)])]),
                               hotspot([waiter]))
        self.assertIn('"gone" held it', result.text)

    def test_a_poorer_or_unrelated_later_dump_hides_nothing(self):
        cycle = ring(LOCK, LOCK)
        for later in (hotspot_without_owners(cycle), hotspot([WORKER]), hotspot(cycle)):
            self.assertEqual(self.diagnose(hotspot(cycle), later).found(),
                             [("lock-cycle", True, ["t1", "t2"])])


if __name__ == "__main__":
    unittest.main()
