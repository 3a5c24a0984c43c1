import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** Compares Inkling with ANTLR on a checkout of grammars-v4. See the script `run` beside it. */
public final class Conformance {
  private static final double REQUIRED_SHARE = 0.95;

  public static void main(String[] arguments) throws Exception {
    Path root = Path.of(arguments[0]).toRealPath();
    Path binary = Path.of(arguments[1]);
    Path cache = Path.of(arguments[2]);
    Path scratch = Path.of(arguments[3]);
    List<String> wanted = List.of(arguments).subList(4, arguments.length);

    Map<String, List<String>> excluded = new TreeMap<>();
    int compared = 0;
    int agreeing = 0;
    int examples = 0;
    for (Subject subject : Subject.findAll(root)) {
      if (!wanted.isEmpty() && !wanted.contains(subject.name())) continue;
      Oracle.Answer answer = askOnce(subject, cache);
      if (answer.excluded() != null) {
        excluded.computeIfAbsent(answer.excluded(), key -> new ArrayList<>()).add(subject.name());
        continue;
      }
      Optional<String> difference =
          compare(subject, answer, new Inkling(binary, scratch, subject, answer.start()));
      difference.ifPresent(text -> System.out.println(subject.name() + ": " + text));
      compared++;
      agreeing += difference.isEmpty() ? 1 : 0;
      examples += subject.examples().size();
    }
    excluded.forEach(
        (reason, names) ->
            System.out.printf(
                "Left out, %s: %d%s%n", reason, names.size(), names.size() < 10 ? " " + names : ""));
    System.out.printf("%d of %d grammars agree (%d examples)%n", agreeing, compared, examples);
    System.exit(compared > 0 && agreeing >= REQUIRED_SHARE * compared ? 0 : 1);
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
