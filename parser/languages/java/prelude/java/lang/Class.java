package java.lang;

public final class Class implements java.io.Serializable {
    /** The classes that were asked for form a list, so that each has one object. */
    private static Class newest;
    private final Class older;
    private final String name;

    private Class(String name, Class older) {
        this.name = name;
        this.older = older;
    }

    static Class named(String name) {
        for (Class known = newest; known != null; known = known.older)
            if (known.name.equals(name)) return known;
        newest = new Class(name.intern(), newest);
        return newest;
    }

    public String getName() { return name; }
    public boolean isArray() { return name.startsWith("["); }
    public String toString() { return "class " + name; }

    public String getSimpleName() {
        int rank = name.lastIndexOf('[') + 1;
        String element = name;
        if (name.endsWith(";")) element = name.substring(rank + 1, name.length() - 1);
        else if (rank > 0) {
            String[] primitives = { "boolean", "char", "byte", "short", "int", "long", "float", "double" };
            element = primitives["ZCBSIJFD".indexOf(name.charAt(rank))];
        }
        return element.substring(element.lastIndexOf('.') + 1) + "[]".repeat(rank);
    }
}
