// Pointers to variables, fields, elements and the heap.

struct node { int key; struct node *left, *right; };
struct pair { int first, second; };
struct owner { struct pet *pet; int age; };
struct pet { struct owner *owner; int age; };

struct node *root, ring = {5, &ring, &ring};
int total;

struct node **link_of(struct node **, int);

void show(int value) { print_int(value); putchar(' '); }
void swap(int *a, int *b) { int kept = *a; *a = *b; *b = kept; }
int *larger(int *a, int *b) { return *a > *b ? a : b; }
int doubled(int n) { int *p = &n; *p *= 2; return n; }

struct node **link_of(struct node **link, int key) {
  while (*link && (*link)->key != key) link = key < (*link)->key ? &(*link)->left : &(*link)->right;
  return link;
}

void insert(int key) {
  struct node **link = link_of(&root, key);
  if (*link != NULL) return;
  struct node fresh = {key, NULL, NULL};
  *link = (struct node *) malloc(sizeof(struct node));
  **link = fresh;
}

void delete(int key) {
  struct node **link = link_of(&root, key), *old = *link;
  if (!old) return;
  if (old->left) { *link_of(&old->left, key) = old->right; *link = old->left; }
  else *link = old->right;
  free(old);
}

void walk(struct node *tree, int *sum) {
  if (!tree) return;
  walk(tree->left, sum); show(tree->key); *sum += tree->key; walk(tree->right, sum);
}

int main(void) {
  int a = 1, *p = &a, **pp = &p, b = 2, row[3] = {7, 8, 9};
  swap(p, &b); swap(&row[0], &row[2]); swap(&a, &a);
  *pp = &row[1];
  (**pp)++; ++*p; *larger(&a, &b) = 50;
  show(a); show(b); show(row[0]); show(row[1]); show(doubled(b)); show(b);
  show(p == &row[1]); show(p == &row[2]); show(&*p == p); show(&a != &b);
  puts("");

  // A pointer into a structure still leads there once the whole is assigned.
  struct pair one = {1, 2}, other = {3, 4}, *whole = &one;
  p = &one.second;
  one = other;
  show(*p); *p = 40; show(whole->second); show(other.second); show(p == &whole->second);
  *whole = other;
  show(*p);
  int *each[3] = {&a, p}, (*all)[3] = &row;
  (*all)[2] = *each[0] + *each[1];
  show(row[2]); show(each[2] == NULL);
  puts("");

  struct owner owner = {NULL, 40};
  struct pet pet = {&owner, 3};
  owner.pet = &pet;
  output(owner.pet->owner->age + pet.owner->pet->age);

  for (int i = 1; i < 200; i++) insert(i * 37 % 23);
  for (int key = 0; key < 30; key += 2) delete(key);
  walk(root, &total);
  output(total + ring.left->right->key);
  return 0;
}
