"""`audit`, and `custom` objects, for Java classes."""

import unittest

from java import TESTS, JavaTest

CLASSES = TESTS / "classes"
FAULTY = CLASSES / "Faulty.java"
JDK_LOCKS = "java.util.concurrent.locks."


class AuditTest(JavaTest):
    def audit(self, source, name, *more, status=0):
        return self.results("audit", source, "--class", name, "--depth", "0", *more, status=status)

    def findings(self, source, name, *more):
        return [result for result in self.audit(source, name, *more, status=1) if "kind" in result]


class NoContractTest(AuditTest):
    def test_both_queues_give_each_class_its_verdict(self):
        for queue in ["jdk", "core"]:
            for name, kind, line in [("BadPromise", "contract", "compareAndSetState(0, 1)"),
                                     ("BadUpDownLatch", "lost-wakeup", "(before, after)")]:
                with self.subTest(f"{name} on {queue}"):
                    found = self.findings(CLASSES / f"{name}.java", name, "--queue", queue)[0]
                    self.assertEqual(found["kind"], kind)
                    self.assertIn(line, found["culprit"]["source"])
                    self.check("run", found["client_file"], "--with", CLASSES / f"{name}.java",
                               "--queue", queue, status=1)
            with self.subTest(f"correct classes on {queue}"):
                results = self.audit(CLASSES / "OkLimit.java", "OkLimit", "--queue", queue)
                self.assertIn("logging and printing do nothing", results[-1]["assumptions"])
                results = self.audit(CLASSES / "OkMutex.java", "OkMutex", "--queue", queue)
                self.assertIn("is not the holder", results[-1]["unreached"][0]["source"])

    def test_a_fault_is_found_and_its_repair_passes(self):
        for name in ["Slot", "Stack", "IdLock", "Poller", "Names"]:
            with self.subTest(name):
                self.assertTrue(self.findings(FAULTY, f"Faulty.{name}", "--new", "true"))
                self.audit(FAULTY, f"Faulty${name}", "--new", "false")

    def test_groovys_lock_reads_its_owner_racily_and_is_right(self):
        name = "org.codehaus.groovy.util.LockableObject"
        results = self.audit("/usr/share/java/groovy.jar", name)
        self.assertIn([name + ".owner"], [result.get("racing_fields") for result in results])

    def test_a_class_may_interrupt_its_waiters(self):
        self.assertEqual(self.audit(FAULTY, "Cancellable")[0]["verdict"], "verified")

    def test_a_class_that_no_call_changes_gets_no_pass(self):
        error = self.check("audit", FAULTY, "--class", "Opaque", status=2).stderr
        self.assertIn("ever changes it", error)

    def test_a_name_that_is_wrong_gets_a_hint(self):
        error = self.check("audit", FAULTY, "--class", "Faulti", status=2).stderr
        self.assertIn("did you mean 'Faulty'", error)


class ContractTest(AuditTest):
    def test_hooks_are_found_through_their_wrapper(self):
        for name in ["Faulty$IdLock", "Faulty$IdLock$Sync"]:
            with self.subTest(name):
                found = self.findings(FAULTY, name, "--contract", "mutex")[0]
                self.assertIn("tryAcquire succeeded while", found["explanation"])
        results = self.audit(CLASSES / "OkMutex.java", "OkMutex$Sync", "--contract", "mutex")
        self.assertIn("mutex/two-race", [result["scenario"] for result in results])

    def test_a_lock_is_called_through_its_interface(self):
        self.audit(".", JDK_LOCKS + "ReentrantLock", "--contract", "reentrant-mutex")
        self.assertTrue(self.findings(FAULTY, "Boaster", "--contract", "reentrant-mutex"))

    def test_a_read_write_lock_is_too(self):
        self.audit(".", JDK_LOCKS + "ReentrantReadWriteLock", "--contract", "rwlock")

    def test_any_other_class_is_refused(self):
        error = self.check("audit", FAULTY, "--class", "Slot", "--contract", "mutex", status=2)
        self.assertIn("must be a Lock", error.stderr)


class ScenarioTest(JavaTest):
    def test_the_jdks_own_classes_need_no_input(self):
        self.check("run", "-", stdin="custom s(java.util.concurrent.Semaphore, 0)\n"
                   "thread waiter[2] { s.acquire() }\nthread releaser[2] { s.release() }")
        scenario = (f"custom m({JDK_LOCKS}ReentrantLock)\ncondition c(m)\nint x(0)\n"
                    "thread a { m.lock(); while x == 0 { c.await() }; m.unlock() }\n"
                    "thread b { m.lock(); x = 1; SIGNAL; m.unlock() }")
        for queue in ["jdk", "core"]:
            for signal, status in [("c.signal()", 0), ("x = 2", 1)]:
                self.check("run", "-", "--queue", queue, stdin=scenario.replace("SIGNAL", signal),
                           status=status)


if __name__ == "__main__":
    unittest.main()
