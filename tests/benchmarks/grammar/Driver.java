// Parses the file named first. With a second argument, prints the digest of its tree.
// The benchmark puts the grammar's package in the place of GRAMMAR.

import GRAMMAR.analysis.DepthFirstAdapter;
import GRAMMAR.lexer.Lexer;
import GRAMMAR.node.Node;
import GRAMMAR.node.Start;
import GRAMMAR.node.Token;
import GRAMMAR.parser.Parser;
import java.io.PushbackReader;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;

public class Driver extends DepthFirstAdapter {
    private int digest;

    public static void main(String[] arguments) throws Exception {
        StringReader text = new StringReader(Files.readString(Path.of(arguments[0])));
        Start tree = new Parser(new Lexer(new PushbackReader(text, 1024))).parse();
        if (arguments.length > 1) {
            Driver driver = new Driver();
            tree.getPCompilationUnit().apply(driver);
            System.out.println(Integer.toUnsignedString(driver.digest));
        }
    }

    @Override public void defaultIn(Node node) { mix(1); }

    @Override public void defaultOut(Node node) { mix(2); }

    @Override public void defaultCase(Node node) {
        Token token = (Token) node;
        mix(token.getLine());
        mix(token.getPos());
        mix(token.getText().length());
    }

    private void mix(int value) { digest = digest * 31 + value; }
}
