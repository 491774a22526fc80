// The file in which srsUE remembers the warnings that it has shown.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef PWSRX_SRSUE_HISTORY_HPP
#define PWSRX_SRSUE_HISTORY_HPP

#include <cerrno>
#include <chrono>
#include <condition_variable>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <mutex>
#include <pwsrx.hpp>
#include <string>
#include <sys/stat.h>
#include <system_error>
#include <thread>
#include <unistd.h>
#include <vector>

namespace pwsrx {

/// Writes on a thread of its own, so that a slow disk cannot stall the stack.
class srsue_history
{
public:
  /// Is told of each failure, on any thread.
  using report_t = std::function<void(const std::string& message)>;

  ~srsue_history()
  {
    if (not writer.joinable()) {
      return;
    }
    {
      std::lock_guard<std::mutex> lock(mutex);
      stopping = true;
    }
    changed.notify_all();
    writer.join();
  }

  /// Restores the file into a new receiver. A file that cannot be restored may be a later release's history, or the
  /// wrong file altogether, so it is never written.
  void open(const std::string& path_, receiver& rx, report_t report_)
  {
    path   = path_;
    report = std::move(report_);

    std::string cause;
    if (not restore(rx, cause)) {
      report("Warning history " + path + " is left alone: " + cause);
      return;
    }
    writer = std::thread([this]() { run_writer(); });
  }

  /// Takes a copy of the receiver's history, to be written soon. Does nothing unless a file is open.
  void save(const receiver& rx, uint64_t now_ms)
  {
    if (not writer.joinable()) {
      return;
    }
    // The copy is made under the lock, so that an older one never replaces a newer one.
    std::unique_lock<std::mutex> lock(mutex);
    int                          code = rx.save(now_ms, wall_ms(), pending);
    lock.unlock();
    changed.notify_all();
    if (code != PWSRX_OK) {
      report_not_saved(pwsrx_strerror(code));
    }
  }

  /// Waits until the latest copy has been written, or has failed to be.
  void flush()
  {
    std::unique_lock<std::mutex> lock(mutex);
    changed.wait(lock, [this]() { return pending.empty() and not writing; });
  }

private:
  static uint64_t wall_ms()
  {
    auto since_1970 = std::chrono::system_clock::now().time_since_epoch();
    return std::chrono::duration_cast<std::chrono::milliseconds>(since_1970).count();
  }

  bool restore(receiver& rx, std::string& cause) const
  {
    // A missing or empty file is no history yet.
    struct stat status = {};
    if (stat(path.c_str(), &status) != 0 or (S_ISREG(status.st_mode) and status.st_size == 0)) {
      return true;
    }

    // Opening a pipe would block.
    std::ifstream file;
    if (S_ISREG(status.st_mode)) {
      file.open(path, std::ios::binary);
    }
    if (not file.is_open()) {
      cause = "not a file that can be read";
      return false;
    }

    std::vector<uint8_t> saved(PWSRX_SAVE_MAX);
    file.read(reinterpret_cast<char*>(saved.data()), saved.size());
    int code = rx.restore(0, wall_ms(), saved.data(), file.gcount());
    if (code != PWSRX_OK) {
      cause = pwsrx_strerror(code);
      return false;
    }
    return true;
  }

  void run_writer()
  {
    std::unique_lock<std::mutex> lock(mutex);
    while (true) {
      changed.wait(lock, [this]() { return stopping or not pending.empty(); });
      if (pending.empty()) {
        return;
      }
      std::vector<uint8_t> saved;
      saved.swap(pending);
      writing = true;
      lock.unlock();

      int error = replace_file(saved);
      if (error != 0) {
        report_not_saved(std::generic_category().message(error));
      }

      lock.lock();
      writing = false;
      changed.notify_all();
    }
  }

  /// A crash leaves the old file or the new one, never a part. Returns 0, or the errno of the failure.
  int replace_file(const std::vector<uint8_t>& saved) const
  {
    std::string temporary = path + ".XXXXXX";
    int         fd        = mkstemp(&temporary[0]);
    if (fd < 0) {
      return errno;
    }

    int     error   = 0;
    ssize_t written = write(fd, saved.data(), saved.size());
    if (written >= 0 and static_cast<size_t>(written) < saved.size()) {
      error = ENOSPC;
    } else if (written < 0 or fsync(fd) != 0 or std::rename(temporary.c_str(), path.c_str()) != 0) {
      error = errno;
    }
    close(fd);
    if (error != 0) {
      std::remove(temporary.c_str());
    }
    return error;
  }

  void report_not_saved(const std::string& cause) const { report("Warning history is not saved: " + cause); }

  std::string path;
  report_t    report;
  std::thread writer;

  // The mutex guards the members below it. It is never held while the disk is in use.
  std::mutex              mutex;
  std::condition_variable changed;
  std::vector<uint8_t>    pending;
  bool                    writing  = false;
  bool                    stopping = false;
};

} // namespace pwsrx

#endif // PWSRX_SRSUE_HISTORY_HPP
