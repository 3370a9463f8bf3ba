package org.truebus.acceptance.api;

import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A type as lines of {@code type # promise}. A change breaks its users if it takes a line away, or
 * gives an existing type a line that ends in {@link #DUTY}.
 */
final class Signatures {
  /** Marks what a user's code must supply. */
  static final String DUTY = " (required)";

  private Signatures() {}

  static boolean isVisible(Class<?> type) {
    return isVisible(type.getModifiers())
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  /** The lines of a type, which outside code may implement if it is open. */
  static SortedSet<String> of(Class<?> type, boolean open) {
    SortedSet<String> promises = new TreeSet<>();
    boolean extensible = open && !type.isSealed() && !Modifier.isFinal(type.getModifiers());
    promises.add(type.isInterface() ? "interface" : "class");
    if (extensible) {
      promises.add("extensible");
    }
    addSupertypes(type, promises);
    for (Field field : type.getDeclaredFields()) {
      // Generated metadata changes with every addition to the model.
      if (isVisible(field.getModifiers()) && (open || type.isEnum() || !type.isInterface())) {
        promises.add(prefix(field) + name(field.getGenericType()) + " " + field.getName());
      }
    }
    Stream.of(type.getDeclaredConstructors())
        .filter(constructor -> isVisible(constructor.getModifiers()))
        .forEach(constructor -> promises.add(prefix(constructor) + "new" + rest(constructor)));
    Stream.concat(Stream.of(type.getMethods()), Stream.of(type.getDeclaredMethods()))
        .filter(Signatures::isOurs)
        .forEach(method -> add(method, extensible, promises));
    SortedSet<String> lines = new TreeSet<>(Set.of(type.getName()));
    promises.forEach(promise -> lines.add(type.getName() + " # " + promise));
    return lines;
  }

  /** The changes from one description to another that break users. */
  static List<String> breaks(Set<String> before, Set<String> after) {
    Stream<String> removed =
        before.stream()
            .filter(line -> !after.contains(line) && !line.endsWith(DUTY))
            .map(line -> "removed: " + line);
    Stream<String> imposed =
        after.stream()
            .filter(line -> line.endsWith(DUTY) && !before.contains(line))
            .filter(line -> before.contains(line.substring(0, line.indexOf(" # "))))
            .map(line -> "added: " + line);
    return Stream.concat(removed, imposed).toList();
  }

  private static void addSupertypes(Class<?> type, Set<String> promises) {
    Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .filter(parent -> parent != Object.class)
        .forEach(
            parent -> {
              if (isVisible(parent) && !parent.getName().contains(".internal.")) {
                promises.add("is " + name(parent));
              }
              if (parent.getName().startsWith("org.truebus.")) {
                addSupertypes(parent, promises);
              }
            });
  }

  private static boolean isOurs(Method method) {
    return isVisible(method.getModifiers())
        && !method.isSynthetic()
        && method.getDeclaringClass().getName().startsWith("org.truebus.")
        && !List.of("equals", "hashCode", "toString").contains(method.getName());
  }

  private static void add(Method method, boolean extensible, Set<String> promises) {
    String line =
        prefix(method)
            + name(method.getGenericReturnType())
            + " "
            + method.getName()
            + rest(method);
    promises.add(line);
    if (extensible && Modifier.isAbstract(method.getModifiers())) {
      promises.add(line + DUTY);
    }
  }

  private static String prefix(Member member) {
    String words =
        Modifier.toString(member.getModifiers() & (Modifier.STATIC | Modifier.PROTECTED));
    return words.isEmpty() ? "" : words + " ";
  }

  private static String rest(Executable executable) {
    Type[] thrown = executable.getGenericExceptionTypes();
    return "("
        + names(executable.getGenericParameterTypes())
        + ")"
        + (thrown.length == 0 ? "" : " throws " + names(thrown));
  }

  private static String names(Type[] types) {
    return Stream.of(types).map(Signatures::name).collect(Collectors.joining(", "));
  }

  private static String name(Type type) {
    return type.getTypeName().replaceAll("java\\.(lang|util|io)\\.(?=[A-Z])|org\\.truebus\\.", "");
  }
}
