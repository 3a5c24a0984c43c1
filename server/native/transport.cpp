#include "server/native/transport.h"

#include <asio/io_context.hpp>
#include <asio/ip/tcp.hpp>
#include <chrono>
#include <stdexcept>

#include "protocol/log.h"
#include "server/native/platform.h"

#ifdef _WIN32
#include <asio/windows/stream_handle.hpp>
#else
#include <asio/local/stream_protocol.hpp>
#endif

namespace inkling {
namespace {

using Tcp = asio::ip::tcp;

// Not through asio, which would leave a shared terminal in non-blocking mode.
class StandardStreams final : public Transport {
 public:
  std::size_t read(std::span<char> buffer) override { return read_standard_input(buffer); }
  std::size_t write(std::string_view bytes) override { return write_standard_output(bytes); }
};

template <typename Socket>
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
  Socket socket{context};
};

std::string loopback_name(std::uint16_t port) {
  return "127.0.0.1:" + std::to_string(port);
}

[[noreturn]] void throw_cannot(const std::string& action, const std::system_error& error) {
  throw std::runtime_error("cannot " + action + ": " + error.code().message());
}

#ifdef _WIN32
// There the option lets a second server take a port that is in use.
constexpr bool kReusesAddress = false;

// A named pipe, such as \\.\pipe\editor. Unless it is overlapped, a read holds up every write.
std::shared_ptr<Transport> open_pipe(const std::string& path) {
  constexpr DWORD kFlags = FILE_FLAG_OVERLAPPED | SECURITY_SQOS_PRESENT | SECURITY_IDENTIFICATION;
  constexpr DWORD kPatienceInMilliseconds = 5000;
  HANDLE pipe = INVALID_HANDLE_VALUE;
  while ((pipe = ::CreateFileA(path.c_str(), GENERIC_READ | GENERIC_WRITE, 0, nullptr,
                               OPEN_EXISTING, kFlags, nullptr)) == INVALID_HANDLE_VALUE) {
    if (::GetLastError() != ERROR_PIPE_BUSY ||
        ::WaitNamedPipeA(path.c_str(), kPatienceInMilliseconds) == 0) {
      throw std::system_error(static_cast<int>(::GetLastError()), std::system_category());
    }
  }
  if (::GetFileType(pipe) != FILE_TYPE_PIPE) {
    ::CloseHandle(pipe);
    throw std::runtime_error("cannot connect to " + path + ": it is not a named pipe");
  }
  auto transport = std::make_shared<SocketTransport<asio::windows::stream_handle>>();
  transport->socket.assign(pipe);
  return transport;
}
#else
constexpr bool kReusesAddress = true;

std::shared_ptr<Transport> open_pipe(const std::string& path) {
  auto transport = std::make_shared<SocketTransport<asio::local::stream_protocol::socket>>();
  transport->socket.connect({path});
  return transport;
}
#endif

}  // namespace

std::shared_ptr<Transport> open_standard_streams() {
  return std::make_shared<StandardStreams>();
}

std::shared_ptr<Transport> connect_to_port(std::uint16_t port) try {
  auto transport = std::make_shared<SocketTransport<Tcp::socket>>();
  transport->socket.connect({asio::ip::address_v4::loopback(), port});
  transport->socket.set_option(Tcp::no_delay(true));
  return transport;
} catch (const std::system_error& error) {
  throw_cannot("connect to " + loopback_name(port), error);
}

std::shared_ptr<Transport> connect_to_pipe(const std::string& path) try {
  return open_pipe(path);
} catch (const std::system_error& error) {
  throw_cannot("connect to " + path, error);
}

std::shared_ptr<Transport> accept_on_port(std::uint16_t port,
                                          const std::function<bool()>& keep_waiting) try {
  auto transport = std::make_shared<SocketTransport<Tcp::socket>>();
  asio::io_context context;
  Tcp::acceptor acceptor(context, {asio::ip::address_v4::loopback(), port}, kReusesAddress);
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
