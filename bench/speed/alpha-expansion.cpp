// The peer: Boykov, Veksler and Zabih's α-expansion for Potts, on libmaxflow.
// Usage: alpha-expansion ROWS COLUMNS LABELS LAMBDA < float32 costs > one byte for each pixel. Seconds go to stderr.
#include <maxflow.h>

#include <chrono>
#include <cmath>
#include <cstdint>
#include <iostream>
#include <string>
#include <vector>

namespace {

using Cut = maxflow::Graph<float, float, float>;

struct Link {
  int a, b;
  float price;
};

class Expansion {
 public:
  Expansion(const std::vector<float>& costs, int rows, int columns, int labels, float lambda)
      : costs_(costs), labels_(labels), pixels_(rows * columns), chosen_(pixels_), cut_(pixels_, 4 * pixels_) {
    // Cauchy and Crofton's weights make a cut through eight neighbours cost about its Euclidean length.
    const int offsets[4][2] = {{0, 1}, {1, 0}, {1, 1}, {1, -1}};
    links_.reserve(4 * pixels_);
    for (int pixel = 0; pixel < pixels_; ++pixel) {
      for (const auto& [down, across] : offsets) {
        const int row = pixel / columns + down, column = pixel % columns + across;
        if (row >= rows || column < 0 || column >= columns) continue;
        links_.push_back({pixel, row * columns + column, float(lambda * M_PI / 8 / std::sqrt(down * down + across * across))});
      }
      for (int label = 1; label < labels; ++label) {
        if (cost(pixel, label) < cost(pixel, chosen_[pixel])) chosen_[pixel] = label;
      }
    }
  }

  // Ends after a round of all labels that gains no more than 1e-4 of the energy.
  const std::vector<uint8_t>& solve() {
    double current = energy(), previous;
    do {
      previous = current;
      for (int label = 0; label < labels_; ++label) expand(label);
      current = energy();
    } while (previous - current > 1e-4 * std::abs(current));
    return chosen_;
  }

 private:
  float cost(int pixel, int label) const { return costs_[size_t(pixel) * labels_ + label]; }

  double energy() const {
    double total = 0;
    for (int pixel = 0; pixel < pixels_; ++pixel) total += cost(pixel, chosen_[pixel]);
    for (const Link& link : links_) total += link.price * (chosen_[link.a] != chosen_[link.b]);
    return total;
  }

  // A pixel on the sink's side of the cut switches to `label`.
  void expand(int label) {
    cut_.reset();
    cut_.add_node(pixels_);
    for (int pixel = 0; pixel < pixels_; ++pixel) cut_.add_tweights(pixel, cost(pixel, label), cost(pixel, chosen_[pixel]));
    for (const auto& [a, b, price] : links_) {
      if (chosen_[a] == chosen_[b]) {
        if (chosen_[a] != label) cut_.add_edge(a, b, price, price);
        continue;
      }
      // The two differ now, so the link is free only when both end with `label`.
      cut_.add_tweights(chosen_[b] == label ? a : b, 0, price);
      if (chosen_[a] != label && chosen_[b] != label) cut_.add_edge(a, b, price, 0);
    }
    cut_.maxflow();
    for (int pixel = 0; pixel < pixels_; ++pixel) {
      if (cut_.what_segment(pixel) == Cut::SINK) chosen_[pixel] = label;
    }
  }

  const std::vector<float>& costs_;
  const int labels_, pixels_;
  std::vector<uint8_t> chosen_;
  std::vector<Link> links_;
  Cut cut_;
};

}  // namespace

int main(int count, char** words) {
  if (count != 5) return 2;
  const int rows = std::stoi(words[1]), columns = std::stoi(words[2]), labels = std::stoi(words[3]);
  std::vector<float> costs(size_t(rows) * columns * labels);
  if (!std::cin.read(reinterpret_cast<char*>(costs.data()), costs.size() * sizeof(float))) return 1;

  const auto began = std::chrono::steady_clock::now();
  Expansion expansion(costs, rows, columns, labels, std::stof(words[4]));
  const auto& chosen = expansion.solve();
  std::cerr << std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
  std::cout.write(reinterpret_cast<const char*>(chosen.data()), chosen.size());
}
