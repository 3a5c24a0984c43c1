#include "server/native/transport.h"

#include <asio/io_context.hpp>
#include <asio/ip/tcp.hpp>
#include <asio/local/stream_protocol.hpp>
#include <chrono>
#include <stdexcept>

#include "protocol/log.h"
#include "server/native/platform.h"

namespace inkling {
namespace {

using Tcp = asio::ip::tcp;

// Not through asio, which would leave a shared terminal in non-blocking mode.
class StandardStreams final : public Transport {
 public:
  std::size_t read(std::span<char> buffer) override { return read_standard_input(buffer); }
  std::size_t write(std::string_view bytes) override { return write_standard_output(bytes); }
};

template <typename Protocol>
class SocketTransport final : public Transport {
 public:
  std::size_t read(std::span<char> buffer) override {
    std::error_code error;
    return socket.read_some(asio::buffer(buffer.data(), buffer.size()), error);
  }
  std::size_t write(std::string_view bytes) override {
    std::error_code error;
    return socket.write_some(asio::buffer(bytes.data(), bytes.size()), error);
  }

  asio::io_context context;
  typename Protocol::socket socket{context};
};

std::string loopback_name(std::uint16_t port) {
  return "127.0.0.1:" + std::to_string(port);
}

[[noreturn]] void throw_cannot(const std::string& action, const std::system_error& error) {
  throw std::runtime_error("cannot " + action + ": " + error.code().message());
}

}  // namespace

std::shared_ptr<Transport> open_standard_streams() {
  return std::make_shared<StandardStreams>();
}

std::shared_ptr<Transport> connect_to_port(std::uint16_t port) try {
  auto transport = std::make_shared<SocketTransport<Tcp>>();
  transport->socket.connect({asio::ip::address_v4::loopback(), port});
  transport->socket.set_option(Tcp::no_delay(true));
  return transport;
} catch (const std::system_error& error) {
  throw_cannot("connect to " + loopback_name(port), error);
}

std::shared_ptr<Transport> connect_to_pipe(const std::string& path) try {
  auto transport = std::make_shared<SocketTransport<asio::local::stream_protocol>>();
  transport->socket.connect({path});
  return transport;
} catch (const std::system_error& error) {
  throw_cannot("connect to " + path, error);
}

std::shared_ptr<Transport> accept_on_port(std::uint16_t port,
                                          const std::function<bool()>& keep_waiting) try {
  auto transport = std::make_shared<SocketTransport<Tcp>>();
  asio::io_context context;
  Tcp::acceptor acceptor(context, {asio::ip::address_v4::loopback(), port});
  write_log(LogLevel::kInfo, "listening on " + loopback_name(acceptor.local_endpoint().port()));
  acceptor.async_accept(transport->socket, [](const std::error_code& error) {
    if (error) throw std::system_error(error);
  });
  while (context.run_one_for(std::chrono::seconds(1)) == 0) {
    if (!keep_waiting()) return nullptr;
  }
  transport->socket.set_option(Tcp::no_delay(true));
  return transport;
} catch (const std::system_error& error) {
  throw_cannot("listen on " + loopback_name(port), error);
}

}  // namespace inkling
