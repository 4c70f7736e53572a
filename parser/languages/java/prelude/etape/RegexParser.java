package etape;

/** Reads sets, groups, alternatives, anchors and repetitions. Anything else ends the run. */
final class RegexParser {
    private final String pattern;
    private int at;
    /** By number. The first is the whole expression. */
    RegexNode[] groups = new RegexNode[0];

    RegexParser(String pattern) {
        this.pattern = pattern;
        group(true);
        if (at < pattern.length()) throw unsupported();
    }

    Error unsupported() { return Support.unsupported("the regular expression " + pattern); }

    private static RegexNode[] with(RegexNode[] nodes, RegexNode last) {
        RegexNode[] longer = new RegexNode[nodes.length + 1];
        __array_copy(nodes, 0, longer, 0, nodes.length);
        longer[nodes.length] = last;
        return longer;
    }

    private boolean sees(String signs) { return at < pattern.length() && signs.indexOf(pattern.charAt(at)) >= 0; }

    private boolean takes(String text) {
        if (!pattern.startsWith(text, at)) return false;
        at += text.length();
        return true;
    }

    private RegexNode group(boolean captures) {
        RegexNode group = new RegexNode(RegexNode.GROUP, null);
        if (captures) groups = with(groups, group);
        do group.alternatives = with(group.alternatives, sequence(group));
        while (takes("|"));
        return group;
    }

    private RegexNode sequence(RegexNode group) {
        if (at == pattern.length() || sees("|)")) {
            RegexNode end = new RegexNode(RegexNode.END, null);
            end.group = group;
            return end;
        }
        RegexNode node = atom();
        if (node.kind != RegexNode.ANCHOR && sees("*+?{")) repetition(node);
        node.next = sequence(group);
        return node;
    }

    private RegexNode atom() {
        if (sees("*+?{")) throw unsupported();
        if (takes("^") || takes("$") || takes("\\b")) return new RegexNode(RegexNode.ANCHOR, pattern.substring(at - 1, at));
        if (takes("(")) {
            RegexNode group = group(!takes("?:"));
            if (!takes(")")) throw unsupported();
            return group;
        }
        RegexNode set = new RegexNode(RegexNode.SET, "");
        if (takes(".")) {
            set.ranges = "\n\n\r\r\205\205" + (char) 0x2028 + (char) 0x2029;
            set.isNegated = true;
        } else if (takes("[")) {
            set.isNegated = takes("^");
            do set.ranges += range();
            while (!takes("]"));
        } else set.ranges = member();
        return set;
    }

    private String range() {
        if (sees("[]") || takes("&&")) throw unsupported();
        String first = member();
        boolean isSingle = first.length() == 2 && first.charAt(0) == first.charAt(1);
        if (!isSingle || pattern.startsWith("-]", at) || !takes("-")) return first;
        if (sees("[")) throw unsupported();
        String last = member();
        if (last.length() > 2 || last.charAt(0) != last.charAt(1) || last.charAt(0) < first.charAt(0)) throw unsupported();
        return "" + first.charAt(0) + last.charAt(0);
    }

    /** The ranges of one character or escape. */
    private String member() {
        if (takes("\\d")) return "09";
        if (takes("\\s")) return "\t\r  ";
        if (takes("\\w")) return "09AZ__az";
        if (takes("\\p{Alpha}")) return "AZaz";
        if (takes("\\p{Alnum}")) return "09AZaz";
        if (takes("\\p{Digit}")) return "09";
        if (takes("\\p{Upper}")) return "AZ";
        if (takes("\\p{Lower}")) return "az";
        if (takes("\\p{Punct}")) return "!/:@[`{~";
        if (takes("\\D")) return "\0/:" + Character.MAX_VALUE;
        if (takes("\\S")) return "\0\b\16\37!" + Character.MAX_VALUE;
        if (takes("\\W")) return "\0/:@[^``{" + Character.MAX_VALUE;
        boolean isEscaped = takes("\\");
        if (at == pattern.length()) throw unsupported();
        char unit = pattern.charAt(at++);
        if (isEscaped && "tnrf".indexOf(unit) >= 0) unit = "\t\n\r\f".charAt("tnrf".indexOf(unit));
        else if (isEscaped && Character.isLetterOrDigit(unit) || Character.isSurrogate(unit)) throw unsupported();
        return "" + unit + unit;
    }

    private void repetition(RegexNode node) {
        char sign = pattern.charAt(at++);
        node.least = sign == '{' ? number() : sign == '+' ? 1 : 0;
        node.most = sign == '?' ? 1 : Integer.MAX_VALUE;
        if (sign == '{') {
            if (!takes(",")) node.most = node.least;
            else if (!sees("}")) node.most = number();
            if (!takes("}") || node.most < node.least) throw unsupported();
        }
        node.isLazy = takes("?");
    }

    private int number() {
        int start = at;
        while (sees("0123456789")) at++;
        if (at == start || at > start + 9) throw unsupported();
        return Integer.parseInt(pattern.substring(start, at));
    }
}
