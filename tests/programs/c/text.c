// Strings, characters and the input: the words of a line, counted and turned round.

char names[3][8] = {"letters", "digits", "others"};

int is_letter(char c) { return c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z'; }

int read_word(char word[], int room) {
  int c, length = 0;
  while ((c = getchar()) == ' ' || c == '\n') {}
  for (; c != EOF && c != ' ' && c != '\n'; c = getchar())
    if (length < room - 1) word[length++] = c;
  word[length] = '\0';
  return length;
}

void write_backwards(char word[], int at) {
  if (word[at]) { write_backwards(word, at + 1); putchar(word[at]); }
}

int hash(char text[]) {
  int value = 5381;
  for (int i = 0; i < strlen(text); i++) value = value * 33 ^ text[i];
  return value;
}

int main(void) {
  char word[8];
  int counts[3] = {0}, length;
  while (length = read_word(word, 8)) {
    write_backwards(word, 0);
    putchar('|');
    while (length--) counts[is_letter(word[length]) ? 0 : word[length] >= '0' && word[length] <= '9' ? 1 : 2]++;
  }
  putchar('\n');
  for (int i = 0; i < 3; i++) { print(names[i]); print(":\t"); output(counts[i]); }

  puts("\"quotes\", \\, \x41\102, /* no comment */ // nor this");
  output(hash("a rather long string, so that the hash wraps round"));
  output("0123456789abcdef"[11]); /***/ output(strlen("é")); /* / * **/
  char greeting[] = "hello", padded[8] = "a\0b";
  greeting[0] -= 'a' - 'A';
  puts(greeting);
  for (int i = 0; i < 3; i++) puts(i == 0 ? "none" : i == 1 ? padded : greeting);
  output(strlen(padded) + padded[2] + padded[7]);
  exit(0);
  puts("never");
}
