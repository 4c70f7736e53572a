package etape;

/** Matches a regular expression against one text, by backtracking. */
public final class Regex {
    private final RegexParser parsed;
    private final RegexNode whole;
    private final String text;
    private boolean mustReachEnd;

    public Regex(String pattern, String text) {
        parsed = new RegexParser(pattern);
        whole = parsed.groups[0];
        this.text = text;
    }

    public boolean matches() {
        mustReachEnd = true;
        return run(whole, 0);
    }

    public String[] split(int limit) {
        String[] pieces = new String[text.length() + 2];
        int count = 0;
        int start = 0;
        while ((limit <= 0 || count < limit - 1) && find()) {
            if (whole.to > 0) pieces[count++] = text.substring(start, whole.from);
            start = whole.to;
        }
        if (count == 0) return new String[] { text };
        pieces[count++] = text.substring(start);
        while (limit == 0 && count > 0 && pieces[count - 1].isEmpty()) count--;
        String[] kept = new String[count];
        __array_copy(pieces, 0, kept, 0, count);
        return kept;
    }

    public String replace(String replacement, int most) {
        Chars result = new Chars(text.length());
        int start = 0;
        for (; most > 0 && find(); most--) {
            result.add(text, start, whole.from);
            expand(replacement, result);
            start = whole.to;
        }
        result.add(text, start, text.length());
        return whole.to < 0 ? text : result.toString();
    }

    private void expand(String replacement, Chars result) {
        for (int i = 0; i < replacement.length(); i++) {
            char sign = replacement.charAt(i);
            boolean isLast = i + 1 == replacement.length();
            if (sign == '\\' && !isLast) result.add(replacement.charAt(++i));
            else if (sign != '\\' && sign != '$') result.add(sign);
            else {
                int number = isLast ? -1 : replacement.charAt(++i) - '0';
                if (number < 0 || number > 9 || parsed.groups.length > 10) throw Support.unsupported("the replacement " + replacement);
                if (number >= parsed.groups.length) throw new IndexOutOfBoundsException("No group " + number);
                // Java takes a further digit while the number still names a group.
                if (number == 0 && i + 1 < replacement.length() && Character.isDigit(replacement.charAt(i + 1)))
                    throw Support.unsupported("the replacement " + replacement);
                RegexNode group = parsed.groups[number];
                if (group.from >= 0) result.add(text, group.from, group.to);
            }
        }
    }

    /** Looks for the match after the last one. */
    private boolean find() {
        for (int i = 1; i < parsed.groups.length; i++) parsed.groups[i].from = -1;
        for (int at = whole.to > whole.from ? whole.to : whole.to + 1; at <= text.length(); at++)
            if (run(whole, at)) return true;
        return false;
    }

    /** Whether `node` and all that follows it match from `at`. */
    private boolean run(RegexNode node, int at) {
        if (node == null) return !mustReachEnd || at == text.length();
        if (node.kind == RegexNode.GROUP) return repeat(node, 0, at);
        if (node.kind == RegexNode.END) return endTurn(node.group, at);
        if (node.kind == RegexNode.ANCHOR) return holds(node.ranges.charAt(0), at) && run(node.next, at);
        int count = 0;
        while (true) {
            if (node.isLazy && count >= node.least && run(node.next, at + count)) return true;
            if (count == node.most || at + count == text.length() || !node.accepts(text.charAt(at + count))) break;
            if (Character.isSurrogate(text.charAt(at + count++))) throw Support.unsupported("a pattern on a character above U+FFFF");
        }
        for (; !node.isLazy && count >= node.least; count--)
            if (run(node.next, at + count)) return true;
        return false;
    }

    private boolean repeat(RegexNode group, int turns, int at) {
        if (turns < group.least) return startTurn(group, turns, at);
        if (group.isLazy && run(group.next, at)) return true;
        return turns < group.most && startTurn(group, turns, at) || !group.isLazy && run(group.next, at);
    }

    private boolean startTurn(RegexNode group, int turns, int at) {
        int outerTurns = group.turns;
        int outerStart = group.turnStart;
        group.turns = turns + 1;
        group.turnStart = at;
        for (RegexNode alternative : group.alternatives)
            if (run(alternative, at)) return true;
        group.turns = outerTurns;
        group.turnStart = outerStart;
        return false;
    }

    private boolean endTurn(RegexNode group, int at) {
        // Java's treatment of an empty turn depends on the form of the group.
        if (at == group.turnStart && group.most > 1) throw parsed.unsupported();
        int from = group.from;
        int to = group.to;
        group.from = group.turnStart;
        group.to = at;
        if (repeat(group, group.turns, at)) return true;
        group.from = from;
        group.to = to;
        return false;
    }

    private boolean holds(char anchor, int at) {
        if (anchor == '^') return at == 0;
        if (anchor == 'b') return isInWord(at - 1) != isInWord(at);
        // `$` also holds before a last end of line.
        if (at != text.length() - 1) return at == text.length() || at == text.length() - 2 && text.endsWith("\r\n");
        char last = text.charAt(at);
        return last == '\n' ? !text.endsWith("\r\n") : last == '\r' || last == 0x85 || (last | 1) == 0x2029;
    }

    private boolean isInWord(int at) {
        if (at < 0 || at == text.length()) return false;
        if (text.charAt(at) >= 0x300) throw parsed.unsupported();
        return text.charAt(at) == '_' || Character.isLetterOrDigit(text.charAt(at));
    }
}
