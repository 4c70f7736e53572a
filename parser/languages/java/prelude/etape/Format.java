package etape;

import java.io.PrintStream;
import java.util.IllegalFormatConversionException;
import java.util.MissingFormatArgumentException;
import java.util.UnknownFormatConversionException;

/** The formats of `printf` and `String.format`, in an English locale. */
public final class Format {
    private final String format;
    private int at;
    // The specifier that was read last. A number that it leaves out is -1.
    private String specifier, flags;
    private int position, width, precision;
    private char conversion;

    private Format(String format) { this.format = format; }

    /** Prints each piece on `out` as soon as it is made, or gives them all if `out` is null. */
    public static String run(String format, Object[] arguments, PrintStream out) {
        Format reader = new Format(format);
        // A fault in the format itself comes before any output.
        while ((reader.at = format.indexOf('%', reader.at)) >= 0) reader.readSpecifier();
        Chars all = new Chars(16);
        int next = 0;
        for (reader.at = 0; reader.at < format.length(); ) {
            int percent = format.indexOf('%', reader.at);
            String piece;
            if (percent == reader.at) {
                reader.readSpecifier();
                if (reader.conversion == 'n') piece = "\n";
                else if (reader.conversion == '%') piece = reader.padded("%");
                else piece = reader.argument(arguments, reader.position > 0 ? reader.position - 1 : next++);
            } else {
                piece = format.substring(reader.at, percent < 0 ? format.length() : percent);
                reader.at += piece.length();
            }
            if (out == null) all.add(piece);
            else out.print(piece);
        }
        return all.toString();
    }

    private char peek() { return at < format.length() ? format.charAt(at) : '\0'; }
    private boolean has(char flag) { return flags.indexOf(flag) >= 0; }

    private int number() {
        int start = at;
        while (peek() >= '0' && peek() <= '9' && at < start + 9) at++;
        return at == start ? -1 : Integer.parseInt(format.substring(start, at));
    }

    private void readSpecifier() {
        int start = at++;
        if (at == format.length()) throw new UnknownFormatConversionException("%");
        position = number();
        if (position > 0 && peek() == '$') at++;
        else {
            position = -1;
            at = start + 1;
        }
        for (flags = ""; "-#+ 0,(<".indexOf(peek()) >= 0; at++) flags += peek();
        width = number();
        precision = -1;
        if (peek() == '.') {
            at++;
            precision = number();
            if (precision < 0) throw new UnknownFormatConversionException(format.substring(start + 1, start + 2));
        }
        conversion = peek();
        if (conversion >= '0' && conversion <= '9' || conversion == '$') throw Support.unsupported("the format " + format);
        if (conversion != '%' && (conversion > 'z' || !Character.isLetter(conversion)))
            throw new UnknownFormatConversionException(format.substring(start + 1, start + 2));
        specifier = format.substring(start, ++at);
        if ("sSbBcCdxXofeEn%gGaAhHtT".indexOf(conversion) < 0) throw new UnknownFormatConversionException("" + conversion);
        if (!isHandled()) throw Support.unsupported("the format " + specifier);
    }

    private boolean isOneOf(String conversions) { return conversions.indexOf(conversion) >= 0; }

    private boolean isHandled() {
        String allowed = isOneOf("df") ? "-+ 0,(" : isOneOf("eE") ? "-+ 0(" : isOneOf("xXo") ? "-0#" : "-";
        for (int i = 0; i < flags.length(); i++)
            if (allowed.indexOf(flags.charAt(i)) < 0 || flags.indexOf(flags.charAt(i)) < i) return false;
        if (has('-') && has('0') || has('+') && has(' ') || width < 0 && (has('-') || has('0'))) return false;
        return isOneOf("sSbBfeE") || precision < 0 && (isOneOf("cCdxXo%") || conversion == 'n' && width < 0);
    }

    private String argument(Object[] arguments, int index) {
        if (arguments != null && index >= arguments.length) throw new MissingFormatArgumentException(specifier);
        String text = converted(arguments == null ? null : arguments[index]);
        return padded(isOneOf("SBCXE") ? text.toUpperCase() : text);
    }

    private String converted(Object value) {
        if (isOneOf("bB")) return cut(value instanceof Boolean ? value.toString() : value == null ? "false" : "true");
        if (value == null || isOneOf("sS")) return cut(Support.text_of(value));
        int bits = value instanceof Integer ? 32 : value instanceof Long ? 64
            : value instanceof Short ? 16 : value instanceof Byte ? 8 : 0;
        if (isOneOf("cC") && value instanceof Character) return value.toString();
        if (isOneOf("cC") && bits > 0 && bits < 64) {
            int code = ((Number) value).intValue();
            if (code < 0 || code > 0x10ffff) throw Support.unsupported("the format %c with " + code);
            return Character.toString(code);
        }
        if (conversion == 'd' && bits > 0) {
            String digits = value.toString();
            return digits.charAt(0) == '-' ? signed(true, digits.substring(1)) : signed(false, digits);
        }
        if (isOneOf("xXo") && bits > 0) {
            long unsigned = ((Number) value).longValue() & -1L >>> 64 - bits;
            if (conversion == 'o') return filled(has('#') ? "0" : "", Long.toOctalString(unsigned), "");
            return filled(has('#') ? "0x" : "", Long.toHexString(unsigned), "");
        }
        if (isOneOf("feE") && (value instanceof Double || value instanceof Float)) {
            double number = ((Number) value).doubleValue();
            if (number != number) return "NaN";
            int decimals = precision < 0 ? 6 : precision;
            boolean isNegative = number < 0 || 1 / number < 0;
            if (conversion == 'f') return signed(isNegative, Utf8.ascii(__float_to_fixed(number, decimals)));
            return signed(isNegative, Utf8.ascii(__float_to_scientific(number, decimals)));
        }
        throw new IllegalFormatConversionException(Character.toLowerCase(conversion), value.getClass());
    }

    private String signed(boolean isNegative, String digits) {
        String before = isNegative ? (has('(') ? "(" : "-") : has('+') ? "+" : has(' ') ? " " : "";
        String after = isNegative && has('(') ? ")" : "";
        if (digits.equals("Infinity")) return before + digits + after;
        if (has(','))
            for (int comma = (digits + ".").indexOf('.') - 3; comma > 0; comma -= 3)
                digits = digits.substring(0, comma) + "," + digits.substring(comma);
        return filled(before, digits, after);
    }

    private String filled(String before, String digits, String after) {
        int missing = width - before.length() - digits.length() - after.length();
        return before + (has('0') && missing > 0 ? "0".repeat(missing) : "") + digits + after;
    }

    private String cut(String text) {
        return precision >= 0 && precision < text.length() ? text.substring(0, precision) : text;
    }

    private String padded(String text) {
        if (width <= text.length()) return text;
        String blanks = " ".repeat(width - text.length());
        return has('-') ? text + blanks : blanks + text;
    }
}
