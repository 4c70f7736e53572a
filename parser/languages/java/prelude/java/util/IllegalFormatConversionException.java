package java.util;

public class IllegalFormatConversionException extends IllegalFormatException {
    public IllegalFormatConversionException(char conversion, Class given) { super(conversion + " != " + given.getName()); }
}
