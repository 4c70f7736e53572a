/* Plain C-Minus: declarations first, `int` and `void`, arrays by reference. */

int numbers[12];
int seed;

int next(void) {
  seed = seed * 75 + 74;
  seed = seed - seed / 65537 * 65537;
  return seed / 700;
}

void exchange(int a[], int i, int j) { int kept; kept = a[i]; a[i] = a[j]; a[j] = kept; }

void quicksort(int a[], int low, int high) {
  int i; int border;
  if (low >= high) return;
  i = border = low;
  while (i < high) {
    if (a[i] < a[high]) { exchange(a, i, border); border = border + 1; }
    i = i + 1;
  }
  exchange(a, border, high);
  quicksort(a, low, border - 1);
  quicksort(a, border + 1, high);
}

int search(int a[], int low, int high, int wanted) {
  int middle;
  if (low > high) return 0 - 1;
  middle = (low + high) / 2;
  if (a[middle] != wanted)
    if (a[middle] < wanted) return search(a, middle + 1, high, wanted);
    else return search(a, low, middle - 1, wanted); /* belongs to the nearer `if` */
  return middle;
}

int main(void) {
  int i; int local[3];
  seed = input();
  i = 0;
  while (12 - i) { numbers[i] = next(); i = i + 1; }
  quicksort(numbers, 0, 11);
  while (i) output(numbers[12 - (i = i - 1) - 1]);
  output(search(numbers, 0, 11, numbers[7]));
  output(search(numbers, 0, 11, 1000));

  local[0] = input(); local[1] = input(); local[2] = (1 < 2) + (2 < 1) + (3 == 3);
  quicksort(local, 0, 2);
  { int i; i = 2; output(local[i]); }
  output(local[i]);
  return 0;
}
