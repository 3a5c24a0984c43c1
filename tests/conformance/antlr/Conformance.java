import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** Compares Inkling with ANTLR on a folder of grammars. See the script `run` beside it. */
public final class Conformance {
  private static final String AGREES = "agrees";

  public static void main(String[] arguments) throws Exception {
    Path root = Path.of(arguments[0]).toRealPath();
    Path binary = Path.of(arguments[1]);
    Path cache = Path.of(arguments[2]);
    Path scratch = Path.of(arguments[3]);
    Map<String, String> exceptions = readExceptions(Path.of(arguments[4]));
    List<String> wanted = List.of(arguments).subList(5, arguments.length);

    Set<String> unseen = new TreeSet<>(wanted.isEmpty() ? exceptions.keySet() : wanted);
    Map<String, Integer> counts = new TreeMap<>();
    int surprises = 0;
    int examples = 0;
    for (Subject subject : Subject.findAll(root)) {
      if (!wanted.isEmpty() && !wanted.contains(subject.name())) continue;
      unseen.remove(subject.name());
      Oracle.Answer answer = askOnce(subject, cache);
      String outcome = answer.excluded();
      if (outcome == null) {
        Optional<String> difference =
            compare(subject, answer, new Inkling(binary, scratch, subject, answer.start()));
        difference.ifPresent(System.out::println);
        outcome = difference.isEmpty() ? AGREES : "differs";
        examples += subject.examples().size();
      }
      counts.merge(outcome, 1, Integer::sum);
      String expected = exceptions.getOrDefault(subject.name(), AGREES);
      if (!outcome.equals(expected)) {
        System.out.printf("FAILED %s: %s (expected: %s)%n", subject.name(), outcome, expected);
        surprises++;
      }
    }
    for (String name : unseen) System.out.printf("FAILED %s: no such grammar%n", name);
    counts.forEach((outcome, count) -> System.out.printf("%4d %s%n", count, outcome));
    System.out.printf("%4d examples compared%n", examples);
    System.exit(surprises == 0 && unseen.isEmpty() && !counts.isEmpty() ? 0 : 1);
  }

  /** The expected outcome of each folder that a line such as "a/b: no examples # why" names. */
  private static Map<String, String> readExceptions(Path file) throws IOException {
    Map<String, String> exceptions = new TreeMap<>();
    for (String line : Files.readAllLines(file)) {
      String entry = line.replaceFirst("(^|\\s)#.*", "").trim();
      if (entry.isEmpty()) continue;
      String[] parts = entry.split(": +", 2);
      if (parts.length < 2) throw new IOException(file + ": no reason is given for " + entry);
      exceptions.put(parts[0], parts[1]);
    }
    return exceptions;
  }

  private static Optional<String> compare(Subject subject, Oracle.Answer answer, Inkling inkling)
      throws Exception {
    try {
      List<Reading> ours = inkling.readAll();
      for (int i = 0; i < ours.size(); i++) {
        Path example = subject.examples().get(i);
        Optional<String> difference =
            Difference.between(answer.readings().get(i), ours.get(i), Files.readAllBytes(example));
        if (difference.isPresent()) return difference.map(text -> example + ": " + text);
      }
      return Optional.empty();
    } catch (Inkling.Failure failure) {
      return Optional.of(failure.getMessage());
    }
  }

  private static Oracle.Answer askOnce(Subject subject, Path cache) throws Exception {
    Path file = cache.resolve(subject.name().replace('/', '+') + ".gz");
    if (Files.exists(file)) {
      try (var in =
          new ObjectInputStream(
              new BufferedInputStream(new GZIPInputStream(Files.newInputStream(file))))) {
        return (Oracle.Answer) in.readObject();
      }
    }
    Oracle.Answer answer = Oracle.ask(subject);
    Path unfinished = Files.createTempFile(cache, "unfinished", null);
    try (var out =
        new ObjectOutputStream(
            new BufferedOutputStream(new GZIPOutputStream(Files.newOutputStream(unfinished))))) {
      out.writeObject(answer);
    }
    Files.move(unfinished, file, StandardCopyOption.ATOMIC_MOVE);
    return answer;
  }
}
