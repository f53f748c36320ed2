package aqs.jvm;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Records of fields. A NUL ends each field, and another the record.
 *
 * <pre>
 * path ENTRY                          of the class path
 * main CLASS                          absent for a scenario
 * method METHOD                       "class name descriptor"; stacks hold only these
 * make NAME OBJECT METHOD ARG...      an object of a scenario, or
 * field NAME OBJECT CLASS FIELD       a part of one
 * call THREAD OUTCOME TIME OBJECT METHOD ARG...    TIME is none, short or long
 * starts THREAD                       in the order in which they are started
 * turn THREAD runs|may-block [STACK VISIT]    a stack is lines of "METHOD index", outermost first
 * interrupt THREAD
 * delay NANOS
 * thread THREAD NAME stuck|spins|free
 * ending KIND THREAD EXCEPTION
 * </pre>
 */
final class Plan {
  final List<List<String>> records = new ArrayList<>();

  Plan(Path folder) throws IOException {
    for (String record : Files.readString(folder.resolve("plan")).split("\0\0")) {
      records.add(List.of(record.split("\0")));
    }
  }

  List<List<String>> all(String kind) {
    List<List<String>> found = new ArrayList<>(records);
    found.removeIf(record -> !record.get(0).equals(kind));
    return found;
  }

  boolean isScenario() { return all("main").isEmpty(); }
}
