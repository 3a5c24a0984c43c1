// The byte streams that a client can be reached on: all of the server's use of Asio.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace inkling {

// One thread may read while another writes.
class Transport {
 public:
  virtual ~Transport() = default;

  // Both block, and return how many bytes they moved: 0 once the other side is gone.
  virtual std::size_t read(std::span<char> buffer) = 0;
  virtual std::size_t write(std::string_view bytes) = 0;
};

// These throw std::runtime_error with the cause. Ports are on 127.0.0.1.
std::shared_ptr<Transport> open_standard_streams();
std::shared_ptr<Transport> connect_to_port(std::uint16_t port);
std::shared_ptr<Transport> connect_to_pipe(const std::string& path);
// Waits for one client. It gives up, with null, once `keep_waiting` says no.
std::shared_ptr<Transport> accept_on_port(std::uint16_t port,
                                          const std::function<bool()>& keep_waiting);

}  // namespace inkling
