// Needs JDK 25. Patterns, and an instance main. It ends by throwing what it computed.
sealed interface Tree permits Leaf, Fork {}
record Leaf(int value) implements Tree {}
record Fork(Tree left, Tree right) implements Tree {}

public class Patterns {
  int sum(Tree tree) {
    return switch (tree) {
      case Leaf leaf when leaf.value() < 0 -> 0;
      case Leaf(int value) -> value;
      case Fork(Tree left, Tree right) -> sum(left) + sum(right);
    };
  }

  void main() {
    IO.println("ignored");
    throw new Error("" + sum(new Fork(new Leaf(-4), new Fork(new Leaf(2), new Leaf(3)))));
  }
}
