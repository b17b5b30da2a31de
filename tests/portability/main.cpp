// With an argument, the processor has AVX2.
bool plain_part();
bool haswell_part();

int main(int argc, char** /*argv*/) {
  return plain_part() && (argc == 1 || haswell_part()) ? 0 : 1;
}
