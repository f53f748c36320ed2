"""Made-up threads, written out in each form of dump that no JVM at hand can write."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass

JUC = "java.util.concurrent."
LOCKS = JUC + "locks."
AQS = LOCKS + "AbstractQueuedSynchronizer"
PARK = ("jdk.internal.misc.Unsafe.park", LOCKS + "LockSupport.park")
TIMED_PARK = ("jdk.internal.misc.Unsafe.park", LOCKS + "LockSupport.parkNanos")
RW = LOCKS + "ReentrantReadWriteLock"
AWAIT = (*PARK, AQS + "$ConditionObject.await")


@dataclass(frozen=True)
class Act:
    """What a thread is doing: its state, what it waits for, and the JDK's frames."""

    state: str
    blocker: str
    frames: tuple[str, ...]


def acquiring(blocker: str, step: str, caller: str) -> Act:
    return Act("WAITING", blocker, (*PARK, AQS + ".acquire", f"{AQS}.{step}", caller))


LOCK = acquiring(LOCKS + "ReentrantLock$NonfairSync", "acquire", LOCKS + "ReentrantLock.lock")
FAIR_LOCK = Act("WAITING", LOCKS + "ReentrantLock$FairSync", LOCK.frames)
TIMED_LOCK = Act("TIMED_WAITING", LOCK.blocker, (*TIMED_PARK, LOCKS + "ReentrantLock.tryLock"))
WRITE = acquiring(RW + "$NonfairSync", "acquire", RW + "$WriteLock.lock")
READ = acquiring(RW + "$NonfairSync", "acquireShared", RW + "$ReadLock.lock")
LATCH = acquiring(JUC + "CountDownLatch$Sync", "acquireShared", JUC + "CountDownLatch.await")
PERMIT = acquiring(JUC + "Semaphore$FairSync", "acquireShared", JUC + "Semaphore.acquire")
OWN_MUTEX = Act("WAITING", "shop.Mutex$Sync", (*PARK, AQS + ".acquire"))
OWN_READ = Act("WAITING", "shop.Mutex$Sync", (*OWN_MUTEX.frames, AQS + ".acquireShared"))
CONDITION = Act("WAITING", AQS + "$ConditionObject", AWAIT)
BARRIER = Act("WAITING", CONDITION.blocker, (*AWAIT, JUC + "CyclicBarrier.await"))
TAKE = Act("WAITING", CONDITION.blocker, (*AWAIT, JUC + "LinkedBlockingQueue.take"))
IDLE = Act("WAITING", CONDITION.blocker, (*TAKE.frames, JUC + "ThreadPoolExecutor.getTask"))
FUTURE = Act("WAITING", JUC + "FutureTask", (*PARK, JUC + "FutureTask.get"))
ENTER = Act("BLOCKED", "java.lang.Object", ())
WAIT = Act("WAITING", "java.lang.Object", ("java.lang.Object.wait", "java.lang.Object.wait"))
SLEEP = Act("TIMED_WAITING", "", ("java.lang.Thread.sleep",))
ACCEPT = Act("RUNNABLE", "", ("sun.nio.ch.Net.accept",))
RUN = Act("RUNNABLE", "", ())


@dataclass(frozen=True)
class Thread:
    """Objects are numbers. `holds` pairs each with an act that would wait for it."""

    name: str
    act: Act
    on: int = 0
    holds: Sequence[tuple[Act, int]] = ()
    code: str = "shop.Till.pay"
    daemon: bool = False
    cpu: float = 1.0
    depth: int = 1

    def stack(self) -> list[str]:
        own = [] if self.act is IDLE else [f"{self.code}(Till.java:{7 + self.on})"] * self.depth
        return [*(f"{method}(Jdk.java:1)" for method in self.act.frames), *own,
                "java.lang.Thread.run(Thread.java:840)"]

    def held(self, monitors: bool) -> list[tuple[str, int]]:
        return [(act.blocker, at) for act, at in self.holds if (act is ENTER) == monitors]

    def verb(self) -> str:
        if self.act is ENTER:
            return "waiting to lock"
        return "waiting on" if self.act is WAIT else "parking to wait for"


Threads = Sequence[Thread]
Form = Callable[[Threads], str]


def owner_of(thread: Thread, threads: Threads) -> tuple[int, str] | None:
    for number, other in enumerate(threads, 1):
        if thread.on in (at for _, at in other.holds) and other.act is not WAIT:
            return number, other.name
    return None


def with_locks(frames: list[str], waits: list[str], monitors: list[str]) -> list[str]:
    return [frames[0], *waits, *frames[1:-1], *monitors, frames[-1]]


def hotspot(threads: Threads, owners: bool = True) -> str:
    lines = ["2026-01-05 10:00:00", "Full thread dump OpenJDK 64-Bit Server VM (21 mixed):", ""]
    for number, t in enumerate(threads, 1):
        lines += [f'"{t.name}" #{number} [{number}] {"daemon " * t.daemon}prio=5 os_prio=0 '
                  f"cpu={t.cpu:.2f}ms tid=0x{number:016x} nid={number} waiting on condition  [0x0]",
                  f"   java.lang.Thread.State: {t.act.state}"]
        lines += with_locks(
            ["\tat " + frame.replace("(Jdk", "(java.base@21/Jdk") for frame in t.stack()],
            [f"\t- {t.verb()} <0x{t.on:016x}> (a {t.act.blocker})"] if t.act.blocker else [],
            [f"\t- locked <0x{at:016x}> (a {kind})" for kind, at in t.held(True)])
        if owners:
            lines += ["", "   Locked ownable synchronizers:"]
            lines += [f"\t- <0x{at:016x}> (a {kind})" for kind, at in t.held(False)] or ["\t- None"]
        lines.append("")
    return "\n".join([*lines, '"VM Thread" os_prio=0 tid=0x1 nid=1 runnable', "",
                      "JNI global refs: 4, weak refs: 0", ""])


def hotspot_without_owners(threads: Threads) -> str:
    return hotspot(threads, owners=False)


def thread_info(threads: Threads) -> str:
    lines = []
    for number, t in enumerate(threads, 1):
        blocker = f"{t.act.blocker}@{t.on:x}"
        owner = owner_of(t, threads)
        lines.append(f'"{t.name}" {"daemon " * t.daemon}prio=5 Id={number} {t.act.state}'
                     + (f" on {blocker}" if t.act.blocker else "")
                     + (f' owned by "{owner[1]}" Id={owner[0]}' if owner else ""))
        lines += with_locks(["\tat app//" + frame for frame in t.stack()],
                            [f"\t-  waiting on {blocker}"] if t.act.blocker else [],
                            [f"\t-  locked {kind}@{at:x}" for kind, at in t.held(True)])
        if t.held(False):
            lines += ["", f"\tNumber of locked synchronizers = {len(t.held(False))}"]
            lines += [f"\t- {kind}@{at:x}" for kind, at in t.held(False)]
        lines.append("")
    return "\n".join([*lines, ""])


def visualvm(threads: Threads) -> str:
    lines = ["Full thread dump OpenJDK 64-Bit Server VM (21 mixed):", ""]
    for number, t in enumerate(threads, 1):
        blocker = f"<{t.on:x}> (a {t.act.blocker})"
        owner = owner_of(t, threads)
        wait = (f'waiting to lock {blocker} owned by "{owner[1]}" t@{owner[0]}' if owner
                else f"{t.verb()} {blocker}")
        lines += [f'"{t.name}" - Thread t@{number}', f"   java.lang.Thread.State: {t.act.state}"]
        lines += with_locks(["\tat " + frame for frame in t.stack()],
                            ["\t- " + wait] if t.act.blocker else [],
                            [f"\t- locked <{at:x}> (a {kind})" for kind, at in t.held(True)])
        lines += ["", "   Locked ownable synchronizers:"]
        lines += [f"\t- locked <{at:x}> (a {kind})" for kind, at in t.held(False)] or ["\t- None"]
        lines.append("")
    return "\n".join(lines)


def jconsole(threads: Threads) -> str:
    lines = []
    for t in threads:
        owner = owner_of(t, threads)
        lines += [f"Name: {t.name}",
                  f"State: {t.act.state}"
                  + (f" on {t.act.blocker}@{t.on:x}" if t.act.blocker else "")
                  + (f" owned by: {owner[1]}" if owner else ""),
                  "Total blocked: 1  Total waited: 2", "", "Stack trace: "]
        lines += with_locks(["java.base@21/" + frame for frame in t.stack()], [],
                            [f"   - locked {kind}@{at:x}" for kind, at in t.held(True)])
        lines.append("")
    return "\n".join(lines)


def intellij(threads: Threads) -> str:
    lines = []
    for number, t in enumerate(threads, 1):
        lines += [f'"{t.name}@{number + 700}" prio=5 tid=0x{number:x} nid=NA waiting',
                  f"  java.lang.Thread.State: {t.act.state}"]
        if t.act is ENTER and (owner := owner_of(t, threads)):
            lines.append(f"\t waiting for {owner[1]}@{owner[0] + 700} to release lock on "
                         f"<0x{t.on:x}> (a {t.act.blocker})")
        lines += with_locks(["\t  at " + frame for frame in t.stack()], [],
                            [f"\t  - locked <0x{at:x}> (a {kind})" for kind, at in t.held(True)])
        lines.append("")
    return "\n".join(lines)


def plain_21(threads: Threads) -> str:
    lines = ["4711", "2026-01-05T10:00:00Z", "21.0.1+12", ""]
    for number, t in enumerate(threads, 1):
        lines += [f'#{number} "{t.name}"', *("      java.base/" + frame for frame in t.stack()), ""]
    return "\n".join(lines)


def plain_25(threads: Threads) -> str:
    lines = ["4711", "2026-01-05T10:00:00Z", "25+36", ""]
    for number, t in enumerate(threads, 1):
        lines.append(f'#{number} "{t.name}" virtual {t.act.state} 2026-01-05T10:00:00Z')
        lines += with_locks(["    at " + frame for frame in t.stack()],
                            [f"    - {t.verb()} <{t.act.blocker}@{t.on:x}>"] * bool(t.act.blocker),
                            [f"    - locked <{kind}@{at:x}>" for kind, at in t.held(True)])
        lines.append("")
    return "\n".join(lines)


def json_of(threads: Threads, version: int) -> str:
    entries = []
    for number, t in enumerate(threads, 1):
        entry: dict[str, object] = {"tid": str(number), "name": t.name, "stack": t.stack()}
        blocker = f"{t.act.blocker}@{t.on:x}"
        if version >= 25:
            entry["state"] = t.act.state
            entry["monitorsOwned"] = [{"depth": 1, "locks": [f"{kind}@{at:x}", None]}
                                      for kind, at in t.held(True)]
            if t.act in (ENTER, WAIT):
                entry["blockedOn" if t.act is ENTER else "waitingOn"] = blocker
            elif t.act.blocker:
                owner = owner_of(t, threads) if version >= 26 else None
                entry["parkBlocker"] = {"object": blocker} | ({"owner": owner[0]} if owner else {})
        entries.append(entry)
    container = {"container": "<root>", "parent": None, "threads": entries}
    return json.dumps({"threadDump": {"processId": "4711", "threadContainers": [container]}},
                      indent=2, ensure_ascii=False) + "\n"


def json_21(threads: Threads) -> str:
    return json_of(threads, 21)


def json_25(threads: Threads) -> str:
    return json_of(threads, 25)


def json_26(threads: Threads) -> str:
    return json_of(threads, 26)


FORMS_WITH_OWNERS: list[Form] = [hotspot, thread_info, visualvm, jconsole, json_26]
FORMS_WITH_MONITORS: list[Form] = [*FORMS_WITH_OWNERS, hotspot_without_owners, intellij, plain_25,
                                   json_25]
FORMS: list[Form] = [*FORMS_WITH_MONITORS, plain_21, json_21]


def ring(*acts: Act, names: Sequence[str] = (), first: int = 1) -> list[Thread]:
    """Thread i does act i, on the object that thread i + 1 holds."""
    return [Thread(names[at] if names else f"t{first + at}", act, first + at,
                   [(acts[at - 1], first + (at - 1) % len(acts))]) for at, act in enumerate(acts)]
