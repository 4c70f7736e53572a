// Structures are values, and array parameters are the caller's arrays.

struct point { int x, y; };
struct shape { char tag; struct point corners[3]; double weight; } unit = {'u', {{0, 0}, {1, 0}, {0, 1}}, 0.5};
struct shape blank;
struct { int count; } nameless = {3};

void multiply(int [][2], int [2][2], int [][2]);
int sum(int [], int);

void show(int value) { print_int(value); putchar(' '); }

struct point moved(struct point point, int by) { point.x += by; point.y -= by; return point; }

struct shape scaled(struct shape shape, int factor) {
  for (int i = 0; i < 3; i++) { shape.corners[i].x *= factor; shape.corners[i].y *= factor; }
  shape.weight *= factor * factor;
  return shape;
}

void reverse(struct point points[], int count) {
  for (int i = 0, j = count - 1; i < j; i++, j--) {
    struct point kept = points[i];
    points[i] = points[j];
    points[j] = kept;
  }
}

void multiply(int a[][2], int b[2][2], int product[][2]) {
  for (int i = 0; i < 2; i++)
    for (int j = 0; j < 2; j++) product[i][j] = a[i][0] * b[0][j] + a[i][1] * b[1][j];
}

int sum(int row[], int count) { return count ? row[count - 1] + sum(row, count - 1) : 0; }

// Each call has its own array.
int nested(int level) {
  int own[2] = {level};
  if (level) own[1] = nested(level - 1);
  return own[0] + 2 * own[1];
}

int main(void) {
  struct point p = {1, 2}, q = p, r;
  q.x = 10;
  r = p = moved(q, 3);
  p.y++;
  show(p.x); show(p.y); show(q.x); show(q.y); show(r.y); show(moved(moved(r, 1), 1).x); show((p.x ? q : r).x);
  puts("");

  struct shape large = scaled(unit, 4), both[2] = {unit, large};
  reverse(large.corners, 3);
  both[0].corners[1] = p;
  show(large.corners[0].y); show(both[1].corners[0].y); show(unit.corners[1].x); show(both[0].corners[1].x);
  show(blank.tag + blank.corners[2].y); putchar(large.tag); putchar(' '); print_double(large.weight);
  puts("");

  int step[2][2] = {{1, 1}, {1}}, powers[10][2][2] = {{{1, 0}, {0, 1}}};
  for (int n = 1; n < 10; n++) { multiply(powers[n - 1], step, powers[n]); show(sum(powers[n][0], 2)); }
  int primes[] = {2, 3, 5, 7,};
  show(sum(primes, nameless.count + 1)); show(nested(4));
  puts("");

  struct point { double x; } hidden = {1.5};
  print_double(hidden.x + p.x);
  puts("");
  return 0;
}
